#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { messageOf } from '../shared/errors.js';
import { addConvertCommands } from './commands/convert.js';
import { addDevCommands } from './commands/dev.js';
import { addInferCommand } from './commands/infer.js';
import { addInitCommand } from './commands/init.js';
import { addOperateCommands } from './commands/operate.js';
import { printable, say } from './terminal.js';

const COULD_NOT_RUN = 2;

// Loading a config is one small build, for which a worker thread costs more time and memory than it saves.
process.env.ESBUILD_WORKER_THREADS ??= '0';

function complain(message: string): void {
  say(`oneshape: ${printable(message.trim().replace(/\s*\n\s*/g, ' '))}`);
}

const { version } = createRequire(import.meta.url)('oneshape/package.json') as { version: string };
const program = new Command('oneshape')
  .description('Many shapes in, one shape out: messy JSON to clean, typed records.')
  .version(version)
  .exitOverride()
  .configureOutput({
    outputError: (text) => complain(`${text.replace(/^error: /, '').trim()} (see --help)`),
  })
  .addHelpText(
    'after',
    '\nExit codes: 0 all clean, 1 something was rejected or a check failed, 2 could not run.',
  );

// Each command imports its work only when it runs, so that `run` never pays for the CDK or the SDK.
addInitCommand(program);
addConvertCommands(program);
addInferCommand(program);
addDevCommands(program);
addOperateCommands(program);

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') process.exit();
  complain(`Could not write the output: ${error.message}`);
  process.exit(COULD_NOT_RUN);
});
process.stderr.on('error', () => {});

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) complain(messageOf(error));
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : COULD_NOT_RUN;
}
