import { fork, type ChildProcess } from 'node:child_process';
import { readFileSync, writeSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { messageOf } from '../shared/errors.js';
import { codeOf } from './aws/s3-replies.js';

/** Set in the child, which runs the function's own bundle. */
const IN_SANDBOX = 'ONESHAPE_IN_SANDBOX';
const STEPS_DESCRIPTOR = 4;
const STEP = Buffer.alloc(1);
/** Of the function's memory. The rest is for the parent, which must outlive the child. */
const SHARES = { heap: 0.75, resident: 0.88 };
const WATCH_MILLISECONDS = 25;

type Answer<Reply> = { reply: Reply } | { fault: { name: string | undefined; message: string } };

/** The child ended before it had answered. */
export class Death {
  constructor(
    readonly cause: 'time' | 'memory',
    /** How often it had called `step`. */
    readonly steps: number,
  ) {}
}

/**
 * Has a second process of the function answer a request, for work that may exhaust the memory or never
 * end. A worker thread would not do: a big enough allocation takes the whole process down with it.
 * `limits` are the milliseconds that it may go without a step. What the child throws is thrown here.
 */
export async function callInSandbox<Request, Reply>(
  bundleUrl: string,
  request: Request,
  limits: { firstStep: number; laterSteps?: number; onSteps?: () => void },
): Promise<Reply | Death> {
  const megabytes = Number(process.env.AWS_LAMBDA_FUNCTION_MEMORY_SIZE);
  const child = fork(fileURLToPath(bundleUrl), [], {
    env: { ...process.env, [IN_SANDBOX]: 'true' },
    execArgv: [`--max-old-space-size=${Math.floor(megabytes * SHARES.heap)}`],
    // What the user's code or a dying Node prints may quote a record.
    stdio: ['ignore', 'ignore', 'ignore', 'ipc', 'pipe'],
  });
  // A child that cannot be started or written to also closes.
  child.on('error', () => {});
  const closed = new Promise<void>((resolve) => child.on('close', () => resolve()));
  const nextMessage = (): Promise<unknown> =>
    Promise.race([new Promise((resolve) => child.once('message', resolve)), closed]);

  let steps = 0;
  let deadline = Date.now() + limits.firstStep;
  let cause: Death['cause'] = 'memory';
  child.stdio?.[STEPS_DESCRIPTOR]?.on('data', (bytes: Buffer) => {
    steps += bytes.length;
    limits.onSteps?.();
    deadline = Date.now() + (limits.laterSteps ?? limits.firstStep);
  });
  const watch = setInterval(() => {
    if (Date.now() > deadline) cause = 'time';
    if (cause === 'time' || residentMegabytes(child) > megabytes * SHARES.resident) child.kill('SIGKILL');
  }, WATCH_MILLISECONDS);

  try {
    // That says nothing about the drop.
    if (!(await nextMessage())) throw new Error('The function could not start a second process.');
    child.send({ request });
    const answer = (await nextMessage()) as Answer<Reply> | undefined;
    if (!answer) return new Death(cause, steps);
    if ('reply' in answer) return answer.reply;
    throw Object.assign(new Error(answer.fault.message), { name: answer.fault.name });
  } finally {
    clearInterval(watch);
    child.kill('SIGKILL');
    await closed;
  }
}

/** Buffers lie outside the heap and its limit. Only Linux, which Lambda runs, tells this. */
function residentMegabytes({ pid }: ChildProcess): number {
  try {
    return Number(/^RssAnon:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) / 1024;
  } catch {
    return 0;
  }
}

/** In a sandbox's child, answers its request. Anywhere else it does nothing. */
export function serveIfInSandbox<Request, Reply>(
  answer: (request: Request, step: () => void) => Promise<Reply>,
): void {
  if (!process.env[IN_SANDBOX]) return;
  // Written at once, unlike a message, so that the count is right when the process dies.
  const step = (): void => void writeSync(STEPS_DESCRIPTOR, STEP);
  const send = (message: Answer<Reply> | 'ready'): void => void process.send!(message);
  process.on('message', ({ request }: { request: Request }) => {
    answer(request, step).then(
      (reply) => send({ reply }),
      (error: unknown) => send({ fault: { name: codeOf(error), message: messageOf(error) } }),
    );
  });
  process.on('disconnect', () => process.exit());
  send('ready');
}
