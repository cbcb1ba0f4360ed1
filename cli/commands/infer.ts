import type { Command } from 'commander';
import type { SuggestOptions } from '../suggest/suggest.js';
import { configOption, examples, feedOption } from './options.js';

/** The commands that write a feed from what drops show. */
export function addInferCommand(program: Command): void {
  program
    .command('infer')
    .description('print a feed module written from sample files')
    .argument('<files...>', 'the samples: files, folders, s3:// URIs, or - for standard input')
    .option('--name <name>', "the feed's name (default: that of the samples' folder)")
    .option(
      '--records <path>',
      'the path of the records in an envelope, or $ for none (default: found from the samples)',
    )
    .addHelpText('after', examples('oneshape infer samples/orders > oneshape.config.ts'))
    .action(async (files: string[], options: { records?: string; name?: string }) =>
      (await import('../infer/infer.js')).infer(files, options),
    );

  program
    .command('suggest')
    .description('print a diff to the config that takes the rejects and undeclared fields of some drops')
    .argument('<files...>', 'the drops: files, folders, s3:// URIs, or - for standard input')
    .addOption(configOption())
    .addOption(feedOption())
    .option('--write', 'apply the diff')
    .addHelpText(
      'after',
      examples('oneshape suggest drops/orders', 'oneshape suggest march.ndjson --feed orders --write'),
    )
    .action(async (files: string[], options: SuggestOptions) =>
      (await import('../suggest/suggest.js')).suggest(files, options),
    );
}
