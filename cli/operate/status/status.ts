import type { Bucket } from '../../../functions/aws/bucket.js';
import { collect, mapAhead } from '../../../functions/concurrency.js';
import { sourceOf } from '../../../functions/drop.js';
import { readReceipt, type DropReceipt } from '../../../functions/state/receipts.js';
import { mergeTallies } from '../../../shared/engine/tally.js';
import { print, printJson } from '../../output.js';
import { isConfigDeployed } from '../deployed-config.js';
import { activityOf, OWN_QUEUES, readKnownDepth, readKnownOwnDepths, type OwnDepths } from '../queues.js';
import { listAllReceipts, type ListedReceipt } from '../receipts.js';
import { readRedriveFailure } from '../redrive.js';
import { withTarget, type Target, type TargetOptions } from '../target.js';
import { findUnfinished } from '../unfinished.js';
import { describeStatus, type QueueStatus, type Status } from './report.js';

const RECENT_DROPS = 20;
const MOST_AMENDED_READS = 1000;

export interface StatusOptions extends TargetOptions {
  config: string;
  limit?: number;
  json?: boolean;
}

export function status(options: StatusOptions): Promise<void> {
  return withTarget(options, async (target) => {
    const found = await readStatus(target, options);
    await (options.json ? printJson(found) : print(describeStatus(found, options.config)));

    const { intake, parts, subscriptions } = found.queues;
    const hasDeadLetters = [intake, parts, ...Object.values(subscriptions)].some(
      (queue) => queue.deadLetters,
    );
    if (hasDeadLetters || found.unfinished.some(({ stuck }) => stuck)) process.exitCode = 1;
  });
}

async function readStatus(target: Target, { config, limit = RECENT_DROPS }: StatusOptions): Promise<Status> {
  const { deployment, state, sqs } = target;
  const own: OwnDepths<QueueStatus> = await readKnownOwnDepths(target);
  for (const name of OWN_QUEUES.filter((name) => own[name].deadLetters)) {
    own[name].redriveFailure = await readRedriveFailure(sqs, deployment[name].deadLetterQueueUrl);
  }
  const subscriptions = mapAhead(
    Object.entries(deployment.subscriptions),
    async ([name, urls]) => [name, await readKnownDepth(sqs, urls)] as const,
  );
  const listed = await listAllReceipts(state);
  const unfinished = await findUnfinished(state, listed, activityOf(own));
  const recent = await readRecent(state, listed, limit);
  return {
    pipeline: deployment.name,
    recent,
    unfinished: unfinished.map(({ manifest: { run: pass }, ...progress }) => ({
      source: sourceOf(pass.drop),
      feed: pass.feed,
      partCount: pass.partCount,
      ...progress,
    })),
    queues: { ...own, subscriptions: Object.fromEntries(await collect(subscriptions)) },
    drift: driftOf(recent),
    configDeployed: isConfigDeployed(deployment, config),
  };
}

/** Reads the receipts that were written last. Dismissing and erasing rewrite old ones, so it reads past those. */
async function readRecent(state: Bucket, listed: ListedReceipt[], limit: number): Promise<DropReceipt[]> {
  const newest = listed.toSorted(
    (one, other) => Date.parse(other.lastModified) - Date.parse(one.lastModified),
  );
  const receipts: DropReceipt[] = [];
  let wanted = limit;
  for (const batch of [newest.slice(0, limit), newest.slice(limit, limit + MOST_AMENDED_READS)]) {
    if (wanted === 0) break;
    for await (const receipt of mapAhead(batch, ({ dropId }) => readReceipt(state, dropId))) {
      if (receipt) receipts.push(receipt);
      if (receipt && !receipt.dismissedAt && --wanted === 0) break;
    }
  }
  return receipts.sort((one, other) => other.finishedAt.localeCompare(one.finishedAt)).slice(0, limit);
}

function driftOf(receipts: DropReceipt[]): Status['drift'] {
  const feeds = new Set(receipts.flatMap(({ feed }) => feed ?? []));
  return [...feeds].flatMap((feed) => {
    const { unknownFields } = mergeTallies(receipts.filter((receipt) => receipt.feed === feed));
    return Object.entries(unknownFields).map(([path, count]) => ({ feed, path, count }));
  });
}
