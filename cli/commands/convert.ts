import type { Command } from 'commander';
import type { RunOptions } from '../run/run.js';
import { configOption, examples, feedOption } from './options.js';

interface FeedOptions {
  config: string;
  feed?: string;
}

/** The commands that work with a config's feeds, and no stack. */
export function addConvertCommands(program: Command): void {
  program
    .command('run')
    .description('convert files to clean NDJSON on stdout, with no AWS')
    .argument('<files...>', 'files, folders or s3:// URIs to read, or - for standard input')
    .addOption(configOption())
    .addOption(feedOption())
    .option('--rejects <file>', 'write the rejects there, as NDJSON')
    .option('--receipt <file>', 'write a receipt there for each file, as NDJSON')
    .option('--report <file>', 'write a page there, in HTML, on what arrived and what was rejected')
    .option('--pretty', 'indent the records')
    .addHelpText(
      'after',
      examples(
        'oneshape run orders.json.gz --rejects rejects.ndjson > clean.ndjson',
        'oneshape run drops/ --report report.html > clean.ndjson',
        'cat orders.ndjson | oneshape run - --feed orders --pretty',
      ),
    )
    .action(async (files: string[], options: RunOptions) =>
      (await import('../run/run.js')).run(files, options),
    );

  program
    .command('check')
    .description("run the feeds' examples, and show a diff for each that fails")
    .addOption(configOption())
    .addOption(feedOption())
    .option('--against <file>', 'also compare the clean schema with an earlier output of `schema`')
    .addHelpText(
      'after',
      examples('oneshape check --config feeds/orders.ts', 'oneshape check --against order.schema.json'),
    )
    .action(async ({ against, ...options }: FeedOptions & { against?: string }) => {
      (await import('../check.js')).check(options);
      if (against !== undefined)
        (await import('../compatibility/check-against.js')).checkAgainst({ ...options, against });
    });

  program
    .command('schema')
    .description("print the JSON Schema (2020-12) of a feed's clean record")
    .addOption(configOption())
    .addOption(feedOption())
    .addHelpText('after', examples('oneshape schema --feed orders > order.schema.json'))
    .action(async (options: FeedOptions) => (await import('../schema.js')).schema(options));
}
