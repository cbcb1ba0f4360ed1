import type { Bucket } from '../../functions/aws/bucket.js';
import { mapAhead } from '../../functions/concurrency.js';
import type { Drop } from '../../functions/drop.js';
import { readReceipt, type DropReceipt } from '../../functions/state/receipts.js';
import { listDropsWithRejects } from '../../functions/state/rejects.js';
import type { Deployment } from '../../infra/outputs.js';

/** Which drops a command is about. */
export interface Selection {
  /** Of the whole key in the drop bucket. */
  prefix: string;
  feed?: string;
}

/** Narrows a prefix to the keys that the pipeline watches. Throws if it leaves none. */
export function watchedPrefix({ dropPrefix }: Deployment, prefix: string): string {
  if (prefix.startsWith('s3://'))
    throw new Error('Give the prefix as the start of a key, without s3://bucket/.');
  if (prefix.startsWith(dropPrefix)) return prefix;
  if (dropPrefix.startsWith(prefix)) return dropPrefix;
  throw new Error(`The pipeline watches only ${dropPrefix}. Did you mean ${dropPrefix}${prefix}?`);
}

export function isSelected(
  { prefix, feed }: Selection,
  candidate: { drop: Drop; feed: string | null },
): boolean {
  return candidate.drop.key.startsWith(prefix) && (feed === undefined || candidate.feed === feed);
}

/** The receipts that still count rejects. Those of drops that were always clean are never read. */
export async function* receiptsWithRejects(state: Bucket, selection: Selection): AsyncGenerator<DropReceipt> {
  for await (const receipt of mapAhead(listDropsWithRejects(state), (id) => readReceipt(state, id))) {
    if (receipt && receipt.rejected > 0 && isSelected(selection, receipt)) yield receipt;
  }
}
