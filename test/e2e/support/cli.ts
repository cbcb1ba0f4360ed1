import { spawn } from 'node:child_process';
import { bin, root } from '../../support/processes.js';

interface Result {
  code: number | null;
  stdout: string;
  stderr: string;
}

/** Starts the built command line. `npm test` builds it first. */
export function startCli(
  args: string[],
  { cwd = root, env = {} }: { cwd?: string; env?: NodeJS.ProcessEnv } = {},
) {
  const child = spawn(process.execPath, [bin, ...args], {
    cwd,
    env: { ...process.env, AWS_EC2_METADATA_DISABLED: 'true', ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const finished = new Promise<Result>((resolve) =>
    child.on('close', (code) => resolve({ code, ...output })),
  );

  /** Resolves with the match once a stream has printed it. Rejects if the command ends first. */
  function printed(stream: 'stdout' | 'stderr', pattern: RegExp): Promise<string> {
    return new Promise((resolve, reject) => {
      const check = () => {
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
