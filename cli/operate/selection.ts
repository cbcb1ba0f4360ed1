import type { Bucket } from '../../functions/aws/bucket.js';
import { mapAhead } from '../../functions/concurrency.js';
import { readReceipt, type DropReceipt } from '../../functions/state/receipts.js';
import { listDropsWithRejects } from '../../functions/state/rejects.js';
import type { Deployment } from '../../infra/outputs.js';

/** Narrows a prefix to the keys that the pipeline watches. Throws if it leaves none. */
export function watchedPrefix({ dropPrefix }: Deployment, prefix: string): string {
  if (prefix.startsWith('s3://'))
    throw new Error('Give the prefix as the start of a key, without s3://bucket/.');
  if (prefix.startsWith(dropPrefix)) return prefix;
  if (dropPrefix.startsWith(prefix)) return dropPrefix;
  throw new Error(`The pipeline watches only ${dropPrefix}. Did you mean ${dropPrefix}${prefix}?`);
}

/** The receipts that still count rejects. Those of drops that were always clean are never read. */
export async function* receiptsWithRejects(state: Bucket, prefix: string): AsyncGenerator<DropReceipt> {
  for await (const receipt of mapAhead(listDropsWithRejects(state), (id) => readReceipt(state, id))) {
    if (receipt && receipt.rejected > 0 && receipt.drop.key.startsWith(prefix)) yield receipt;
  }
}
