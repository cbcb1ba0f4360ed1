import { Option } from 'commander';

/** Written by `dev`, and there only while it runs. */
export const LOCAL_OUTPUTS = '.oneshape/outputs.json';
export const DEPLOYED_OUTPUTS = 'cdk-outputs.json';

/** The options by which a command finds a running pipeline. */
export function outputsOptions(): Option[] {
  return [
    new Option(
      '--outputs <file>',
      `the stack's outputs file, or the JSON of \`aws cloudformation describe-stacks\` (default: ${LOCAL_OUTPUTS} or ${DEPLOYED_OUTPUTS}, whichever exists)`,
    ),
    new Option('--pipeline <name>', 'the stack or construct to use, where the file has several'),
  ];
}
