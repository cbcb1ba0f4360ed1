import { setTimeout as sleep } from 'node:timers/promises';
import type { Bucket } from '../../functions/aws/bucket.js';
import { sendAll } from '../../functions/aws/queue-sender.js';
import { mapAhead } from '../../functions/concurrency.js';
import { sourceOf } from '../../functions/drop.js';
import type { PassRequest } from '../../functions/pass.js';
import { hasReached, readReceipt, type DropReceipt } from '../../functions/state/receipts.js';
import { print } from '../output.js';
import { counted, printable, say } from '../terminal.js';
import type { Target } from './target.js';

const FIRST_POLL_MILLISECONDS = 100;
const SLOWEST_POLL_MILLISECONDS = 2_000;

export interface PassOptions {
  dryRun?: boolean;
  /** In seconds. */
  wait: number;
}

/** Asks intake for passes. They share one group of its fair queue, so new drops do not wait behind them. */
export async function requestPasses(
  { sqs, deployment }: Target,
  requests: Iterable<PassRequest> | AsyncIterable<PassRequest>,
  { dryRun }: PassOptions,
): Promise<void> {
  if (!dryRun) return sendAll(sqs, { queueUrl: deployment.intake.queueUrl, group: 'operator' }, requests);
  for await (const { drop } of requests) await print(sourceOf(drop));
}

/** Says how each pass ended. Gives true if all ended clean, or if there was to be no waiting. */
export async function awaitPasses(
  state: Bucket,
  requests: readonly PassRequest[],
  { dryRun, wait }: PassOptions,
): Promise<boolean> {
  if (dryRun || wait === 0) return true;
  const deadline = Date.now() + wait * 1000;
  let pending = 0;
  let allClean = true;
  for await (const receipt of mapAhead(requests, (request) => awaitReceipt(state, request, deadline))) {
    if (receipt) say(printable(describe(receipt)));
    else pending++;
    allClean &&= receipt?.status === 'clean';
  }
  if (pending > 0) say(`${counted(pending, 'drop')} still under way. Follow with \`oneshape status\`.`);
  return allClean;
}

async function awaitReceipt(
  state: Bucket,
  { drop, revision }: PassRequest,
  deadline: number,
): Promise<DropReceipt | undefined> {
  for (let pause = FIRST_POLL_MILLISECONDS; ; pause = Math.min(pause * 2, SLOWEST_POLL_MILLISECONDS)) {
    const receipt = await readReceipt(state, drop.id);
    if (hasReached(receipt, revision)) return receipt;
    if (Date.now() >= deadline) return undefined;
    await sleep(pause);
  }
}

function describe({ source, clean, rejected, replayRefusal }: DropReceipt): string {
  if (replayRefusal) return `${source}: nothing sent. ${replayRefusal.message}`;
  return `${source}: ${counted(clean, 'clean record')}, ${counted(rejected, 'reject')}`;
}
