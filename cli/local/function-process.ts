import { fork, type ChildProcess } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { SQSBatchResponse, SQSEvent } from 'aws-lambda';
import { build } from 'esbuild';
import { NODE_BUNDLE, ownModule } from '../../infra/bundle.js';
import type { Invocation } from './runtime.js';

/** What it takes to run a function. */
export interface FunctionCode {
  runtimeFile: string;
  file: string;
  exportName: string;
  environment: Record<string, string>;
  memorySize: number;
  timeoutSeconds: number;
}

/** Makes the runtime a file that plain Node can run, whether this package runs from dist/ or its sources. */
export async function buildRuntime(workFolder: string): Promise<string> {
  const outfile = join(workFolder, 'runtime.mjs');
  await build({ ...NODE_BUNDLE, entryPoints: [ownModule('cli/local/runtime')], outfile });
  return outfile;
}

/** One warm instance of a function, which takes one invocation at a time. */
export class FunctionProcess {
  private readonly child: ChildProcess;
  /** Resolves, with the cause, when the process is gone and its last output has been read. */
  private readonly ended: Promise<string>;
  private settle: ((response: SQSBatchResponse | Error) => void) | undefined;

  constructor(
    private readonly code: FunctionCode,
    onLog: (line: string) => void,
  ) {
    this.child = fork(code.runtimeFile, [code.file, code.exportName], {
      env: code.environment,
      execArgv: [`--max-old-space-size=${code.memorySize}`],
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    });
    for (const input of [this.child.stdout, this.child.stderr]) {
      if (input) createInterface({ input }).on('line', onLog);
    }
    this.child.on('message', (response: SQSBatchResponse) => this.settle?.(response));
    this.ended = new Promise((resolve) => {
      this.child.on('error', (error) => resolve(error.message));
      this.child.on('close', (status, signal) => resolve(signal ?? `exit code ${status}`));
    });
    void this.ended.then((cause) => this.settle?.(new Error(`The function's process ended (${cause}).`)));
  }

  get usable(): boolean {
    return this.child.connected && !this.child.killed;
  }

  /** Rejects if the handler throws, the process dies or the time runs out. The process is then spent. */
  async invoke(event: SQSEvent): Promise<SQSBatchResponse> {
    const { timeoutSeconds } = this.code;
    const timer = setTimeout(() => {
      this.settle?.(new Error(`The function timed out after ${timeoutSeconds} s.`));
      void this.kill();
    }, timeoutSeconds * 1000);

    const outcome = await new Promise<SQSBatchResponse | Error>((resolve) => {
      this.settle = resolve;
      this.child.send({ event, deadline: Date.now() + timeoutSeconds * 1000 } satisfies Invocation);
    });
    clearTimeout(timer);
    if ('batchItemFailures' in outcome) return outcome;
    throw outcome;
  }

  async kill(): Promise<void> {
    this.child.kill('SIGKILL');
    await this.ended;
  }
}
