import type { Bucket } from '../../functions/aws/bucket.js';
import { sendAll } from '../../functions/aws/queue-sender.js';
import { mapAhead } from '../../functions/concurrency.js';
import { sourceOf } from '../../functions/drop.js';
import type { PassRequest } from '../../functions/pass.js';
import { hasReached, readReceipt, type DropReceipt } from '../../functions/state/receipts.js';
import { print } from '../output.js';
import { counted, grouped, printable, say } from '../terminal.js';
import { poll } from './poll.js';
import type { Target } from './target.js';

export interface PassOptions {
  dryRun?: boolean;
  /** In seconds. */
  wait: number;
}

/** How a pass ended. */
export interface Ending {
  text: string;
  ok: boolean;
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

/** Says how each pass ended. Gives true if all ended well, or if there was to be no waiting. */
export async function awaitEndings<Request extends PassRequest>(
  requests: readonly Request[],
  { dryRun, wait }: PassOptions,
  readEnding: (request: Request) => Promise<Ending | undefined>,
): Promise<boolean> {
  if (dryRun || wait === 0) return true;
  const deadline = Date.now() + wait * 1000;
  let pending = 0;
  let allOk = true;
  for await (const ending of mapAhead(requests, (request) => poll(deadline, () => readEnding(request)))) {
    if (ending) say(printable(ending.text));
    else pending++;
    allOk &&= ending?.ok === true;
  }
  if (pending > 0) say(`${counted(pending, 'drop')} still under way. Follow with \`oneshape status\`.`);
  return allOk;
}

/** The same, for passes that end in a receipt. */
export function awaitPasses(
  state: Bucket,
  requests: readonly PassRequest[],
  options: PassOptions,
): Promise<boolean> {
  return awaitEndings(requests, options, async ({ drop, revision }) => {
    const receipt = await readReceipt(state, drop.id);
    if (!receipt || !hasReached(receipt, revision)) return undefined;
    const ok = receipt.status === 'clean' || receipt.status === 'duplicate';
    return { text: `${receipt.source}: ${describe(receipt)}`, ok };
  });
}

function describe({ clean, rejected, skipped, replayRefusal, duplicateOf }: DropReceipt): string {
  if (duplicateOf) return `nothing sent. It is a duplicate of ${sourceOf(duplicateOf)}`;
  if (replayRefusal) return `nothing sent. ${replayRefusal.message}`;
  return `${counted(clean, 'clean record')}, ${counted(rejected, 'reject')}${skipped ? `, ${grouped(skipped)} skipped` : ''}`;
}
