import { InvalidArgumentError, Option, type Command } from 'commander';
import type { BackfillOptions } from '../operate/backfill.js';
import type { DismissOptions } from '../operate/dismiss.js';
import type { EraseOptions } from '../operate/erase/erase.js';
import type { RejectsOptions } from '../operate/rejects.js';
import type { ReplayOptions } from '../operate/replay.js';
import type { ResendOptions } from '../operate/resend.js';
import type { StatusOptions } from '../operate/status/status.js';
import { parseSince } from '../operate/since.js';
import { configOption, examples } from './options.js';
import { outputsOptions } from './outputs-options.js';

const PREFIX_HELP = 'only the drops (uploaded files) whose S3 key starts with this';
const REQUIRED_PREFIX_HELP = `${PREFIX_HELP}; '' for all`;

export function addOperateCommands(program: Command): void {
  const command = (name: string, description: string): Command =>
    outputsOptions().reduce(
      (added, option) => added.addOption(option),
      program.command(name).description(description),
    );

  command('status', 'show how the pipeline is doing, or what became of the uploads under a prefix')
    .argument('[prefix]', 'show each upload whose S3 key starts with this')
    .addOption(configOption())
    .option(
      '--limit <count>',
      'how many of the newest drops to show (default: 20, or all under a prefix)',
      wholeNumber,
    )
    .option('--json', 'print one JSON object')
    .addHelpText(
      'after',
      examples(
        'oneshape status',
        'oneshape status orders/2026-03-01.json',
        'oneshape status --json --outputs cdk-outputs.json',
      ),
    )
    .action(async (prefix: string | undefined, options: StatusOptions) =>
      prefix === undefined
        ? (await import('../operate/status/status.js')).status(options)
        : (await import('../operate/status/uploads.js')).statusOfUploads(prefix, options),
    );

  command('rejects', 'show the records that were rejected and are not mended yet, grouped by cause')
    .argument('[prefix]', PREFIX_HELP, '')
    .addOption(allOption())
    .option('--json', 'print every reject, as one line of JSON each')
    .option('--report <file>', 'also write a page there, in HTML, to send to the partner')
    .addOption(configOption())
    .addHelpText(
      'after',
      examples(
        'oneshape rejects',
        'oneshape rejects orders/ --report rejects.html',
        'oneshape rejects orders/2026/ --json > rejects.ndjson',
      ),
    )
    .action(async (prefix: string, options: RejectsOptions) =>
      (await import('../operate/rejects.js')).rejects(prefix, options),
    );

  command('replay', 'try rejected records again with the deployed feeds, and retry the work that failed')
    .argument('[prefix]', PREFIX_HELP, '')
    .addOption(configOption())
    .option(
      '--whole',
      'for a drop that cannot be replayed in part, send every record, even those sent before',
    )
    .addOption(allOption())
    .option(
      '--dry-run',
      'list the drops, say how many rejects the local config would mend, and change nothing',
    )
    .addOption(waitOption())
    .addHelpText('after', examples('oneshape replay --dry-run', 'oneshape replay orders/2026/'))
    .action(async (prefix: string, options: ReplayOptions) =>
      (await import('../operate/replay.js')).replay(prefix, options),
    );

  command(
    'backfill',
    'take in files that were in the bucket before the pipeline was, skipping those that are done',
  )
    .argument('<prefix>', REQUIRED_PREFIX_HELP)
    .addOption(dryRunOption())
    .addOption(waitOption())
    .addHelpText('after', examples('oneshape backfill orders/2025/ --dry-run'))
    .action(async (prefix: string, options: BackfillOptions) =>
      (await import('../operate/backfill.js')).backfill(prefix, options),
    );

  command('resend', 'send published records again, converted by the deployed feeds, under the same ids')
    .argument('<prefix>', REQUIRED_PREFIX_HELP)
    .addOption(configOption())
    .option(
      '--subscription <name>',
      'send only to this subscription; repeat it for several',
      (name: string, names: string[] = []) => [...names, name],
    )
    .option(
      '--since <time>',
      'only the drops that finished at or after this, such as 2026-03-01T09:30Z, 2026-03-01 (UTC) or 7d',
      sinceTime,
    )
    .addOption(dryRunOption())
    .addOption(waitOption())
    .addHelpText(
      'after',
      examples(
        'oneshape resend orders/2026/ --dry-run',
        "oneshape resend '' --subscription billing --since 10d",
      ),
    )
    .action(async (prefix: string, options: ResendOptions) =>
      (await import('../operate/resend.js')).resend(prefix, options),
    );

  command('dismiss', "give up on these drops' rejects, so that `rejects` and `replay` pass them over")
    .argument('<prefix>', REQUIRED_PREFIX_HELP)
    .addOption(dryRunOption())
    .addHelpText('after', examples('oneshape dismiss orders/README.txt'))
    .action(async (prefix: string, options: DismissOptions) =>
      (await import('../operate/dismiss.js')).dismiss(prefix, options),
    );

  command(
    'erase',
    "delete the pipeline's stored copies of these drops' text, such as rejects, and keep their counts",
  )
    .argument('<prefix>', REQUIRED_PREFIX_HELP)
    .option('--yes', 'confirm; an erased drop can never be replayed or resent')
    .addOption(dryRunOption())
    .addHelpText(
      'after',
      examples('oneshape erase orders/2024/ --dry-run', 'oneshape erase orders/2024/ --yes'),
    )
    .action(async (prefix: string, options: EraseOptions) =>
      (await import('../operate/erase/erase.js')).erase(prefix, options),
    );
}

function allOption(): Option {
  return new Option('--all', 'include the drops that were dismissed');
}

function dryRunOption(): Option {
  return new Option('--dry-run', 'list the drops, and change nothing');
}

function waitOption(): Option {
  return new Option('--wait <seconds>', 'how long to wait for the drops to finish; 0 to return at once')
    .argParser(wholeNumber)
    .default(300);
}

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

function sinceTime(text: string): Date {
  const time = parseSince(text, Date.now());
  if (time) return time;
  throw new InvalidArgumentError(
    'Give a time with its zone (2026-03-01T09:30Z), a day in UTC (2026-03-01), or how long ago (90m, 24h, 7d).',
  );
}
