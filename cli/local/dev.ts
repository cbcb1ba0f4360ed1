import { loadConfig } from '../../infra/config-loader.js';
import { messageOf } from '../../shared/errors.js';
import { paint, printable, say } from '../terminal.js';
import { ConfigWatcher } from './config-watcher.js';
import { listFiles, uploadFiles, type DropFile } from './drop-folder.js';
import { showFunctionLog } from './function-log.js';
import { runOnce } from './once.js';
import { removeOutputs, writeOutputs } from './outputs-file.js';
import { ReceiptLog } from './receipt-log.js';
import { startLocalStack } from './stack.js';
import { readyLine, showWelcome } from './welcome.js';

export interface DevOptions {
  config: string;
  outputs: string;
  drop?: string;
  once?: boolean;
  json?: boolean;
  port?: number;
}

/** What a shell reports for a command that Ctrl-C cut short. */
const INTERRUPTED = 130;

/** The `dev` command. */
export async function dev(options: DevOptions): Promise<void> {
  const files = options.drop === undefined ? [] : listFiles(options.drop);
  const interrupted = new Promise<'interrupted'>((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => resolve('interrupted'));
  });
  await (options.once ? devOnce : devUntilInterrupted)(options, files, interrupted);
}

async function devOnce(
  options: DevOptions,
  files: DropFile[],
  interrupted: Promise<'interrupted'>,
): Promise<void> {
  const stack = await startLocalStack({ config: options.config, port: options.port, onLog: showFunctionLog });
  try {
    if (options.json) process.stdout.write(readyLine(stack.deployment));
    if ((await Promise.race([runOnce(stack, files), interrupted])) === 'interrupted')
      process.exitCode = INTERRUPTED;
  } finally {
    await stack.stop();
  }
}

async function devUntilInterrupted(
  options: DevOptions,
  files: DropFile[],
  interrupted: Promise<unknown>,
): Promise<void> {
  const config = loadConfig(options.config);
  // Made before the stack, so that it sees an edit made while the stack is starting.
  const watcher = new ConfigWatcher(options.config, config);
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
    showWelcome(stack.deployment, config.pipeline, files);
    if (options.json) process.stdout.write(readyLine(stack.deployment));

    watcher.start({
      reload: async () => {
        await stack.reload();
        writeOutputs(options.outputs, stack.outputs);
        say(paint('green', `Reloaded ${printable(options.config)}. The buckets and queues kept their data.`));
      },
      onError: showReloadFailure,
    });
    await Promise.race([uploadFiles(stack, files), interrupted]);
    await interrupted;
  } finally {
    await watcher.stop();
    await receipts.flush();
    await stack.stop();
  }
}

function showReloadFailure(error: unknown): void {
  for (const line of `Not reloaded: ${messageOf(error)}`.split('\n')) say(paint('red', printable(line)));
}
