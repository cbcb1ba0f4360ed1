import type { Bucket } from '../../functions/aws/bucket.js';
import { collect, mapAhead } from '../../functions/concurrency.js';
import { listManifests, manifestKey, readManifest, type Manifest } from '../../functions/state/manifests.js';
import { listMarkerTimes } from '../../functions/state/markers.js';
import { hasReached, readReceipt } from '../../functions/state/receipts.js';
import { trialOf } from '../../functions/state/verdicts.js';
import type { Activity } from './queues.js';
import type { ListedReceipt } from './receipts.js';

/** How far SQS's counts may lag behind the truth. */
const COUNT_LAG_MILLISECONDS = 60_000;
/** A killed function's part is tried again only after the visibility timeout, so this must be longer. */
const PATIENCE_MILLISECONDS = 2 * 60 * 60_000;

interface StartedPass {
  dropId: string;
  revision: number;
  lastModified: string;
}

export interface UnfinishedPass {
  manifest: Manifest;
  partsDone: number;
  lastProgressAt: string;
  /** Nothing is going to finish it by itself. */
  stuck: boolean;
}

/** The passes that have a manifest and no receipt. A drop that travels inside its message has neither. */
export async function findUnfinished(
  state: Bucket,
  receipts: readonly ListedReceipt[],
  activity: Activity,
): Promise<UnfinishedPass[]> {
  const latest = new Map<string, StartedPass>();
  for await (const started of listManifests(state)) {
    if (started.revision >= (latest.get(started.dropId)?.revision ?? 0)) latest.set(started.dropId, started);
  }
  // Any receipt ends a first pass, so only the receipts of replayed drops have to be read.
  for (const { dropId } of receipts) {
    if (latest.get(dropId)?.revision === 0) latest.delete(dropId);
  }
  const passes = await collect(mapAhead(latest.values(), (started) => inspect(state, started, activity)));
  return passes.filter((pass) => pass !== undefined);
}

async function inspect(
  state: Bucket,
  { dropId, revision, lastModified }: StartedPass,
  activity: Activity,
): Promise<UnfinishedPass | undefined> {
  if (hasReached(await readReceipt(state, dropId), revision)) return undefined;
  const manifest = await readManifest(state, dropId, revision);
  return manifest && progressOf(state, manifest, lastModified, activity);
}

/** The first pass of a drop that has no receipt, if it has been cut into parts. */
export async function findFirstPass(
  state: Bucket,
  dropId: string,
  activity: Activity,
): Promise<UnfinishedPass | undefined> {
  const written = await state.head(manifestKey(dropId, 0));
  const manifest = written && (await readManifest(state, dropId, 0));
  return manifest && progressOf(state, manifest, written.lastModified, activity);
}

async function progressOf(
  state: Bucket,
  manifest: Manifest,
  startedAt: string,
  activity: Activity,
): Promise<UnfinishedPass> {
  const times = await collect(listMarkerTimes(state, manifest.run));
  // While a feed's `maxRejects` is being checked, no part is done, and yet the drop is getting on.
  const tried = manifest.needsTrial ? await collect(listMarkerTimes(state, trialOf(manifest.run))) : [];
  const lastProgressAt = [...times, ...tried].reduce((last, time) => (time > last ? time : last), startedAt);
  const stuck = isStuck(Date.now() - Date.parse(lastProgressAt), activity);
  return { manifest, partsDone: times.length, lastProgressAt, stuck };
}

function isStuck(quietMilliseconds: number, { busy, hasDeadLetters }: Activity): boolean {
  if (busy) return quietMilliseconds > PATIENCE_MILLISECONDS;
  return hasDeadLetters || quietMilliseconds > COUNT_LAG_MILLISECONDS;
}
