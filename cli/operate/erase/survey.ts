import type { Bucket } from '../../../functions/aws/bucket.js';
import { isDropKey, sourceOf } from '../../../functions/drop.js';
import { STATE_FOLDERS } from '../../../functions/settings.js';
import type { DropReceipt } from '../../../functions/state/receipts.js';
import { listDropsWithRejects, readRejects } from '../../../functions/state/rejects.js';
import { isIgnoredKey } from '../prefix.js';
import type { Activity } from '../queues.js';
import { listAllReceipts, receiptsUnder } from '../receipts.js';
import type { Target } from '../target.js';
import { findUnfinished, type UnfinishedPass } from '../unfinished.js';
import { listUploads } from '../versions.js';

/** All that is known of a drop. One that is small, or still being read, has neither receipt nor pass. */
export interface KnownDrop {
  id: string;
  source: string;
  receipt?: DropReceipt;
  unfinished?: UnfinishedPass;
  /** Only for one that has neither, and that the drop bucket still holds. */
  uploadedAt?: string;
}

/** Every drop under the prefix that either bucket knows of. */
export async function surveyDrops(target: Target, prefix: string, activity: Activity): Promise<KnownDrop[]> {
  const { deployment, drops, state } = target;
  const listed = await listAllReceipts(state);
  const known = new Map<string, KnownDrop>();
  const note = (drop: KnownDrop): unknown => known.set(drop.id, { ...known.get(drop.id), ...drop });

  for (const unfinished of await findUnfinished(state, listed, activity)) {
    const { drop } = unfinished.manifest.run;
    if (drop.key.startsWith(prefix)) note({ id: drop.id, source: sourceOf(drop), unfinished });
  }
  for await (const receipt of receiptsUnder(target, listed, prefix)) {
    note({ id: receipt.drop.id, source: receipt.source, receipt });
  }
  for await (const drop of listUploads(drops, prefix)) {
    if (known.has(drop.id) || !isDropKey(drop.key, deployment.dropPrefix)) continue;
    if (!isIgnoredKey(deployment, drop.key))
      note({ id: drop.id, source: sourceOf(drop), uploadedAt: drop.lastModified });
  }

  // A pass that failed after storing its rejects leaves nothing else to tell a deleted upload's key.
  const hasReceipt = new Set(listed.map(({ dropId }) => dropId));
  for await (const id of listDropsWithRejects(state)) {
    const source = hasReceipt.has(id) || known.has(id) ? undefined : await sourceInRejects(state, id);
    if (source?.startsWith(sourceOf({ bucket: drops.name, key: prefix }))) note({ id, source });
  }
  return [...known.values()];
}

async function sourceInRejects(state: Bucket, dropId: string): Promise<string | undefined> {
  for await (const { key } of state.list(`${STATE_FOLDERS.rejects}${dropId}/`)) {
    for await (const { source } of readRejects(state, { rejectFiles: [key] })) return source;
  }
  return undefined;
}
