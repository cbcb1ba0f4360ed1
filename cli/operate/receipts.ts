import type { Bucket } from '../../functions/aws/bucket.js';
import { collect, mapAhead } from '../../functions/concurrency.js';
import { listReceipts, readReceipt, receiptKey, type DropReceipt } from '../../functions/state/receipts.js';
import { listDropsWithRejects } from '../../functions/state/rejects.js';
import type { Target } from './target.js';
import { listUploads } from './versions.js';

/** Past this many uploads for each receipt, listing the drop bucket would soon cost more than it saves. */
const UPLOADS_PER_RECEIPT = 10;

export interface ListedReceipt {
  dropId: string;
  lastModified: string;
}

/** A listing goes a page at a time, so there is one for each first digit of a drop's id, side by side. */
export async function listAllReceipts(state: Bucket): Promise<ListedReceipt[]> {
  const shares = mapAhead('0123456789abcdef', (digit) => collect(listReceipts(state, digit)));
  return (await collect(shares)).flat();
}

/**
 * Those of the listed receipts whose keys have the prefix, even if the upload has been deleted since.
 * Only its text tells a receipt's key, so each is read unless the drop bucket shows it to be another key's.
 */
export async function* receiptsUnder(
  { deployment, drops, state }: Target,
  listed: readonly ListedReceipt[],
  prefix: string,
): AsyncGenerator<DropReceipt> {
  const candidates = new Set(listed.map(({ dropId }) => dropId));
  if (prefix !== deployment.dropPrefix) {
    let budget = UPLOADS_PER_RECEIPT * listed.length;
    for await (const { id, key } of listUploads(drops, deployment.dropPrefix)) {
      if (budget-- === 0) break;
      if (!key.startsWith(prefix)) candidates.delete(id);
    }
  }
  yield* readReceipts(state, candidates, prefix);
}

/** The receipts of the drops that have, or once had, stored rejects. Those that were always clean are never read. */
export function receiptsOfRejecting(state: Bucket, prefix: string): AsyncGenerator<DropReceipt> {
  return readReceipts(state, listDropsWithRejects(state), prefix);
}

async function* readReceipts(
  state: Bucket,
  dropIds: Iterable<string> | AsyncIterable<string>,
  prefix: string,
): AsyncGenerator<DropReceipt> {
  for await (const receipt of mapAhead(dropIds, (id) => readReceipt(state, id))) {
    if (receipt?.drop.key.startsWith(prefix)) yield receipt;
  }
}

/**
 * Changes a receipt, without undoing what a pass writes meanwhile. `change` is given the one that
 * stands, and gives undefined to leave it be. It must do so once its own change is there.
 */
export async function amendReceipt(
  state: Bucket,
  dropId: string,
  change: (receipt: DropReceipt | undefined) => DropReceipt | undefined,
): Promise<void> {
  const key = receiptKey(dropId);
  for (;;) {
    const found = await state.readJson<DropReceipt>(key);
    const changed = change(found?.value);
    if (!changed || (await state.replaceJson(key, changed, found?.etag))) return;
  }
}
