import { loadConfig, type LoadedConfig } from '../../infra/config-loader.js';
import { lookupTables } from '../local/lookups.js';
import { startLocalStack } from '../local/stack.js';
import { paint, printable, say } from '../terminal.js';
import { Consumer } from './consumers.js';
import { listFiles, uploadFiles, type DropFile } from './drop-folder.js';
import { showFunctionLog } from './function-log.js';
import { runOnce } from './once.js';
import { removeOutputs, writeOutputs } from './outputs-file.js';
import { ReceiptLog } from './receipt-log.js';
import { Watcher } from './watcher.js';
import { readyLine, showWelcome } from './welcome.js';

export interface DevOptions {
  config: string;
  outputs: string;
  drop?: string;
  once?: boolean;
  json?: boolean;
  port?: number;
  /** The module for each subscription that has one. */
  consumer?: Map<string, string>;
}

/** All that can be checked before a stack starts. */
interface Prepared {
  config: Watcher<LoadedConfig>;
  files: DropFile[];
  consumers: Consumer[];
  interrupted: Promise<'interrupted'>;
}

/** What a shell reports for a command that Ctrl-C cut short. */
const INTERRUPTED = 130;

/** The `dev` command. */
export async function dev(options: DevOptions): Promise<void> {
  const config = new Watcher(() => withLookupFiles(loadConfig(options.config)));
  const { pipeline } = config.current;
  const files = options.drop === undefined ? [] : listFiles(options.drop, pipeline);
  const consumers = [...(options.consumer ?? [])].map(([name, file]) => new Consumer(name, file, pipeline));
  const interrupted = new Promise<'interrupted'>((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => resolve('interrupted'));
  });
  await (options.once ? devOnce : devUntilInterrupted)(options, { config, files, consumers, interrupted });
}

function withLookupFiles(config: LoadedConfig): LoadedConfig {
  return { ...config, files: [...config.files, ...lookupTables(config).map(({ path }) => path)] };
}

async function devOnce(options: DevOptions, { files, consumers, interrupted }: Prepared): Promise<void> {
  const stack = await startLocalStack({ config: options.config, port: options.port, onLog: showFunctionLog });
  try {
    if (options.json) process.stdout.write(readyLine(stack.deployment));
    if ((await Promise.race([runOnce(stack, files, consumers), interrupted])) === 'interrupted')
      process.exitCode = INTERRUPTED;
  } finally {
    await stack.stop();
  }
}

async function devUntilInterrupted(
  options: DevOptions,
  { config, files, consumers, interrupted }: Prepared,
): Promise<void> {
  const receipts = new ReceiptLog();
  const stack = await startLocalStack({
    config: options.config,
    port: options.port,
    onLog: showFunctionLog,
    onRequest: (request) => receipts.notice(request),
  });
  try {
    receipts.follow(stack);
    writeOutputs(options.outputs, stack.outputs);
    process.once('exit', () => removeOutputs(options.outputs, stack.outputs));
    for (const consumer of consumers) {
      await consumer.start(stack);
      consumer.watch(stack);
    }
    showWelcome(stack.deployment, config.current.pipeline, files, consumers);
    if (options.json) process.stdout.write(readyLine(stack.deployment));

    config.start(async () => {
      await stack.reload();
      writeOutputs(options.outputs, stack.outputs);
      say(paint('green', `Reloaded ${printable(options.config)}. The buckets and queues kept their data.`));
    });
    await Promise.race([uploadFiles(stack, files), interrupted]);
    await interrupted;
  } finally {
    await Promise.all([config, ...consumers].map((watching) => watching.stop()));
    await receipts.flush();
    await stack.stop();
  }
}
