import { InvalidArgumentError, Option, type Command } from 'commander';
import type { DevOptions } from '../local/dev.js';
import { configOption, examples } from './options.js';
import { LOCAL_OUTPUTS } from './outputs-options.js';

export function addDevCommands(program: Command): void {
  program
    .command('dev')
    .description('run the whole stack on this machine, with no AWS account')
    .addOption(configOption())
    .option('--drop <dir>', 'upload this folder, with its relative paths as keys')
    .option('--once', 'wait for the receipts, print the delivered messages and exit')
    .option('--json', 'when ready, print the endpoint, buckets and queues as one line of JSON')
    .option('--port <number>', 'the port on 127.0.0.1 (default: any free one)', parsePort)
    .addOption(
      new Option('--outputs <file>', 'where to keep the outputs file while running')
        .default(LOCAL_OUTPUTS)
        .conflicts('once'),
    )
    .addHelpText('after', examples('oneshape dev --drop samples --once', 'oneshape dev --port 4566'))
    .action(async (options: DevOptions, command: Command) => {
      if (options.once && options.drop === undefined) command.error('--once needs --drop <dir>');
      const { dev } = await import('../local/dev.js');
      await dev(options);
    });
}

function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('Give a number from 0 to 65535.');
}
