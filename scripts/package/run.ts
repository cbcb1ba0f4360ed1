import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { offlineEnvironment } from '../../harness/offline.js';
import { root, writeProject } from '../../harness/scratch.js';
import { messageOf } from '../../shared/errors.js';

/** The folder that all checks work in. It is outside the checkout, so that none of our packages is in reach. */
export const work = writeProject();

/** For anything that may start the CDK. */
export const offline = offlineEnvironment(join(work, 'cdk-home'));

/** One of this project's own tools. */
export function tool(name: string): string {
  return join(root, 'node_modules/.bin', name);
}

/** Gives a command's standard output. If it fails, the error holds all that it printed. */
export async function run(cwd: string, [command, ...args]: string[], env = process.env): Promise<string> {
  try {
    return (await promisify(execFile)(command!, args, { cwd, env, maxBuffer: Infinity })).stdout;
  } catch (error) {
    throw new Error(`${messageOf(error)}${(error as { stdout?: string }).stdout ?? ''}`, { cause: error });
  }
}

export async function npmInstall(project: string, ...packages: string[]): Promise<void> {
  await run(project, ['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages]);
}
