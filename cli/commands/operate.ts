import { InvalidArgumentError, Option, type Command } from 'commander';
import type { BackfillOptions } from '../operate/backfill.js';
import type { RejectsOptions } from '../operate/rejects.js';
import type { ReplayOptions } from '../operate/replay.js';
import type { StatusOptions } from '../operate/status.js';
import { configOption, examples } from './options.js';
import { outputsOptions } from './outputs-options.js';

const PREFIX_HELP = 'only the drops whose key in the bucket starts with this';

export function addOperateCommands(program: Command): void {
  const command = (name: string, description: string): Command =>
    outputsOptions().reduce(
      (added, option) => added.addOption(option),
      program.command(name).description(description),
    );

  command('status', 'show recent and unfinished drops, queue depths and drift')
    .addOption(configOption())
    .option('--limit <count>', 'how many recent drops to show', wholeNumber, 20)
    .option('--json', 'print one JSON object')
    .addHelpText('after', examples('oneshape status', 'oneshape status --json --outputs cdk-outputs.json'))
    .action(async (options: StatusOptions) => (await import('../operate/status.js')).status(options));

  command('rejects', 'show the rejects that still stand, grouped by cause')
    .argument('[prefix]', PREFIX_HELP, '')
    .option('--json', 'print every reject, as NDJSON')
    .addHelpText(
      'after',
      examples('oneshape rejects', 'oneshape rejects orders/2026/ --json > rejects.ndjson'),
    )
    .action(async (prefix: string, options: RejectsOptions) =>
      (await import('../operate/rejects.js')).rejects(prefix, options),
    );

  command('replay', "convert rejects again with the deployed feeds, and redrive the pipeline's dead letters")
    .argument('[prefix]', PREFIX_HELP, '')
    .addOption(configOption())
    .option('--whole', 'where the records already published cannot be told from the rest, send them all')
    .addOption(dryRunOption())
    .addOption(waitOption())
    .addHelpText('after', examples('oneshape replay --dry-run', 'oneshape replay orders/2026/'))
    .action(async (prefix: string, options: ReplayOptions) =>
      (await import('../operate/replay.js')).replay(prefix, options),
    );

  command('backfill', 'ingest objects that were already in the bucket, skipping those that are done')
    .argument('<prefix>', `${PREFIX_HELP}; '' for all`)
    .addOption(dryRunOption())
    .addOption(waitOption())
    .addHelpText('after', examples('oneshape backfill orders/2025/ --dry-run'))
    .action(async (prefix: string, options: BackfillOptions) =>
      (await import('../operate/backfill.js')).backfill(prefix, options),
    );
}

function dryRunOption(): Option {
  return new Option('--dry-run', 'list the drops, and change nothing');
}

function waitOption(): Option {
  return new Option('--wait <seconds>', 'how long to wait for the receipts; 0 to return at once')
    .argParser(wholeNumber)
    .default(300);
}

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}
