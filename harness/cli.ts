import {
  spawn,
  spawnSync,
  type ChildProcessByStdio,
  type SpawnSyncOptions,
  type SpawnSyncReturns,
} from 'node:child_process';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { root } from './scratch.js';

/** The built command line. `npm test` builds it first. */
export const bin = join(root, 'dist/cli/main.js');

interface Result {
  code: number | null;
  stdout: string;
  stderr: string;
}

interface StartedCli {
  child: ChildProcessByStdio<null, Readable, Readable>;
  output: { stdout: string; stderr: string };
  finished: Promise<Result>;
  printed(stream: 'stdout' | 'stderr', pattern: RegExp): Promise<string>;
}

interface Launch {
  cwd?: string;
  /** Added to this process's own. */
  env?: NodeJS.ProcessEnv;
}

function launchOptions({ cwd = root, env = {} }: Launch): Required<Launch> {
  return { cwd, env: { ...process.env, AWS_EC2_METADATA_DISABLED: 'true', ...env } };
}

function node(
  args: string[],
  options: Launch & Omit<SpawnSyncOptions, 'cwd' | 'encoding'> = {},
): SpawnSyncReturns<string> {
  return spawnSync(process.execPath, args, {
    maxBuffer: 2 ** 28,
    ...options,
    ...launchOptions(options),
    encoding: 'utf8',
  });
}

export function typeCheck(project: string): SpawnSyncReturns<string> {
  return node([join(root, 'node_modules/typescript/bin/tsc'), '-p', project]);
}

/** Runs a command, and blocks until it ends. Where this process serves the command, use `runCli`. */
export function oneshape(args: string[], options?: Parameters<typeof node>[1]): SpawnSyncReturns<string> {
  return node([bin, ...args], options);
}

export function startCli(args: string[], options: Launch = {}): StartedCli {
  const child = spawn(process.execPath, [bin, ...args], {
    ...launchOptions(options),
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text: string) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text: string) => (output.stderr += text));
  const finished = new Promise<Result>((resolve) =>
    child.on('close', (code) => resolve({ code, ...output })),
  );

  /** Resolves with the match once a stream has printed it. Rejects if the command ends first. */
  function printed(stream: 'stdout' | 'stderr', pattern: RegExp): Promise<string> {
    return new Promise((resolve, reject) => {
      const check = (): void => {
        const match = pattern.exec(output[stream]);
        if (!match) return;
        child[stream].off('data', check);
        resolve(match[0]);
      };
      child[stream].on('data', check);
      check();
      void finished.then(({ stderr }) =>
        reject(new Error(`It ended without printing ${pattern}:\n${stderr}`)),
      );
    });
  }
  return { child, output, finished, printed };
}

export function runCli(...args: Parameters<typeof startCli>): Promise<Result> {
  return startCli(...args).finished;
}
