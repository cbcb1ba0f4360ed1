import { InvalidArgumentError, Option, type Command } from 'commander';
import type { DevOptions } from '../dev/dev.js';
import { configOption, examples } from './options.js';
import { LOCAL_OUTPUTS } from './outputs-options.js';

export function addDevCommands(program: Command): void {
  program
    .command('dev')
    .description('run the whole stack on this machine, with no AWS account')
    .addOption(configOption())
    .option('--drop <dir>', 'upload this folder, with its relative paths as keys')
    .option('--once', 'wait for the receipts, print the delivered messages and exit')
    .option(
      '--consumer <name=file>',
      "run that module's `handler` on the queue of the subscription of that name; can be repeated",
      addConsumer,
    )
    .option('--json', 'when ready, print the endpoint, buckets and queues as one line of JSON')
    .option('--port <number>', 'the port on 127.0.0.1 (default: any free one)', parsePort)
    .addOption(
      new Option('--outputs <file>', 'where to keep the outputs file while running')
        .default(LOCAL_OUTPUTS)
        .conflicts('once'),
    )
    .addHelpText(
      'after',
      examples(
        'oneshape dev --drop samples --once',
        'oneshape dev --consumer billing=consumer.ts',
        'oneshape dev --port 4566',
      ),
    )
    .action(async (options: DevOptions, command: Command) => {
      if (options.once && options.drop === undefined) command.error('--once needs --drop <dir>');
      const { dev } = await import('../dev/dev.js');
      await dev(options);
    });
}

function addConsumer(text: string, earlier = new Map<string, string>()): Map<string, string> {
  const [, name, file] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!name || !file)
    throw new InvalidArgumentError('Give a subscription and a module, such as billing=consumer.ts.');
  if (earlier.has(name)) throw new InvalidArgumentError('That subscription has a consumer already.');
  return earlier.set(name, file);
}

function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('Give a number from 0 to 65535.');
}
