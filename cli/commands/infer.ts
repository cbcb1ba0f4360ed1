import type { Command } from 'commander';
import { examples } from './options.js';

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
}
