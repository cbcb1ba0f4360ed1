import type { Command } from 'commander';
import { examples } from './options.js';

export function addInitCommand(program: Command): void {
  program
    .command('init')
    .description('write a project here that can be tested and deployed, from sample files')
    .argument('[folder]', 'the samples: each subfolder gets a feed (default: drops, made if need be)')
    .addHelpText('after', examples('oneshape init drops'))
    .action(async (folder: string | undefined) => (await import('../init/init.js')).init(folder));
}
