import type { Bucket } from '../../functions/aws/bucket.js';
import { collect, mapAhead } from '../../functions/concurrency.js';
import { sourceOf } from '../../functions/drop.js';
import { listReceipts, readReceipt, type DropReceipt } from '../../functions/state/receipts.js';
import { mergeTallies } from '../../shared/engine/tally.js';
import { print, printJson } from '../output.js';
import { isConfigDeployed } from './deployed-config.js';
import { readDepth, readOwnDepths } from './queues.js';
import { describeStatus, type Status } from './status-report.js';
import { withTarget, type Target, type TargetOptions } from './target.js';
import { findUnfinished } from './unfinished.js';

export interface StatusOptions extends TargetOptions {
  config: string;
  limit: number;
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

async function readStatus(target: Target, { config, limit }: StatusOptions): Promise<Status> {
  const { deployment, state, sqs } = target;
  const own = await readOwnDepths(target);
  const subscriptions = mapAhead(
    Object.entries(deployment.subscriptions),
    async ([name, urls]) => [name, await readDepth(sqs, urls)] as const,
  );
  const unfinished = await findUnfinished(state, own);
  const recent = await readRecent(state, limit);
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

/** S3 lists by key alone, so every receipt is listed, but only the newest are kept and read. */
async function readRecent(state: Bucket, limit: number): Promise<DropReceipt[]> {
  const newest: { dropId: string; lastModified: string }[] = [];
  for await (const listed of listReceipts(state)) {
    newest.splice(newest.findLastIndex((kept) => kept.lastModified >= listed.lastModified) + 1, 0, listed);
    if (newest.length > limit) newest.pop();
  }
  const receipts = await collect(mapAhead(newest, ({ dropId }) => readReceipt(state, dropId)));
  return receipts
    .filter((receipt) => receipt !== undefined)
    .sort((one, other) => other.finishedAt.localeCompare(one.finishedAt));
}

function driftOf(receipts: DropReceipt[]): Status['drift'] {
  const feeds = new Set(receipts.flatMap(({ feed }) => feed ?? []));
  return [...feeds].flatMap((feed) => {
    const { unknownFields } = mergeTallies(receipts.filter((receipt) => receipt.feed === feed));
    return Object.entries(unknownFields).map(([path, count]) => ({ feed, path, count }));
  });
}
