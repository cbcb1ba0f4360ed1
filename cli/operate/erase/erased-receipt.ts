import type { Bucket } from '../../../functions/aws/bucket.js';
import { collect, mapAhead } from '../../../functions/concurrency.js';
import type { Pass } from '../../../functions/pass.js';
import { readMarker } from '../../../functions/state/markers.js';
import { mergeOutcomes, type Outcome } from '../../../functions/state/outcome.js';
import { hasReached, receiptOf, type DropReceipt } from '../../../functions/state/receipts.js';
import { OTHER_PATHS } from '../../../shared/core/counters.js';
import { amendReceipt } from '../receipts.js';

/**
 * Takes the drop's text out of its receipt, and marks it so that no pass stores any again. A stuck pass
 * ends here: its receipt counts the parts that are done, and one reject for all the rest.
 */
export async function eraseReceipt(state: Bucket, dropId: string, stuck: Pass | undefined): Promise<void> {
  const done = stuck && (await sumDone(state, stuck));
  await amendReceipt(state, dropId, (found) => {
    if (found?.erasedAt) return undefined;
    if (!done || hasReached(found, stuck.revision)) return found && withoutText(found);
    return withoutText(receiptOf(stuck, { ...done, rejected: done.rejected + 1 }, found));
  });
}

async function sumDone(state: Bucket, pass: Pass): Promise<Outcome> {
  const parts = Array.from({ length: pass.partCount }, (_, part) => part);
  const markers = await collect(mapAhead(parts, (part) => readMarker(state, pass, part)));
  return mergeOutcomes(markers.flatMap((marker) => marker?.outcome ?? []));
}

/** The names of undeclared fields are the drop's text. The paths of coercions are the feed's own. */
function withoutText(receipt: DropReceipt): DropReceipt {
  const erasedAt = new Date().toISOString();
  const unknown = Object.values(receipt.unknownFields).reduce((sum, count) => sum + count, 0);
  return {
    ...receipt,
    unknownFields: unknown > 0 ? { [OTHER_PATHS]: unknown } : {},
    rejectFiles: [],
    replayRefusal: undefined,
    dismissedAt: receipt.dismissedAt ?? erasedAt,
    erasedAt,
  };
}
