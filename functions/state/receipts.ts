import { makeReceipt, type Receipt } from '../../shared/engine/receipt.js';
import type { Issue } from '../../shared/issue.js';
import type { Bucket } from '../aws/bucket.js';
import { sourceOf, type Drop } from '../drop.js';
import type { Pass } from '../pass.js';
import { STATE_FOLDERS } from '../settings.js';
import { mergeOutcomes, type Outcome } from './outcome.js';

export interface DropReceipt extends Receipt {
  drop: Drop;
  /** 0, and one more for each replay. */
  revision: number;
  finishedAt: string;
  /** The pass whose markers say which records are published. */
  run: Pick<Pass, 'id' | 'partCount'>;
  rejectFiles: string[];
  /** Why the latest replay sent nothing. */
  replayRefusal?: Issue;
  /** With the status `duplicate`: the upload that had the same bytes, and was published. */
  duplicateOf?: Drop;
  /** When `dismiss` or `erase` said that its rejects no longer stand. */
  dismissedAt?: string;
  /** When `erase` deleted what was stored of its contents. No pass follows that. */
  erasedAt?: string;
}

const SUFFIX = '.json';

export function receiptKey(dropId: string): string {
  return STATE_FOLDERS.receipts + dropId + SUFFIX;
}

export async function readReceipt(state: Bucket, dropId: string): Promise<DropReceipt | undefined> {
  return (await state.readJson<DropReceipt>(receiptKey(dropId)))?.value;
}

export async function* listReceipts(
  state: Bucket,
  idStart = '',
): AsyncGenerator<{ dropId: string; etag: string; lastModified: string }> {
  for await (const { key, etag, lastModified } of state.list(STATE_FOLDERS.receipts + idStart)) {
    if (!key.endsWith(SUFFIX)) continue;
    yield { dropId: key.slice(STATE_FOLDERS.receipts.length, -SUFFIX.length), etag, lastModified };
  }
}

/** Whether the receipt is that of this revision's pass, or of a later one. An erased drop has no more passes. */
export function hasReached(receipt: DropReceipt | undefined, revision: number): boolean {
  return receipt !== undefined && (receipt.revision >= revision || receipt.erasedAt !== undefined);
}

/**
 * Whether the receipt leaves the pass nothing to do. A drop that travels in its message has no manifest
 * to stop a repeated event from finding it deleted meanwhile, so such a refusal gives way to its part.
 */
export function settles(receipt: DropReceipt | undefined, pass: Pass): boolean {
  if (receipt?.erasedAt) return true;
  if (receipt?.duplicateOf) return hasReached(receipt, pass.revision);
  const givesWay = receipt?.revision === pass.revision && receipt.run.partCount === 0 && pass.partCount > 0;
  return hasReached(receipt, pass.revision) && !givesWay;
}

/** The receipt of a pass that has ended with this outcome. */
export function receiptOf(pass: Pass, outcome: Outcome, previous: DropReceipt | undefined): DropReceipt {
  // The earlier rejects and skipped records were all tried again, so only what was published carries over.
  const carried =
    pass.continues && previous ? [{ ...previous, rejected: 0, skipped: 0, rejectFiles: [] }] : [];
  const { clean, rejected, deliveries, rejectFiles, ...tally } = mergeOutcomes([...carried, outcome]);
  return {
    ...makeReceipt({ source: sourceOf(pass.drop), feed: pass.feed, clean, rejected, deliveries, tally }),
    drop: pass.drop,
    revision: pass.revision,
    finishedAt: new Date().toISOString(),
    run: { id: pass.id, partCount: pass.partCount },
    rejectFiles,
  };
}

/** Writes the pass's receipt, made from the one before it. Gives undefined if the pass already has one. */
export async function writeReceipt(
  state: Bucket,
  pass: Pass,
  make: (previous: DropReceipt | undefined) => DropReceipt,
): Promise<DropReceipt | undefined> {
  const key = receiptKey(pass.drop.id);
  let previous = pass.revision > 0 ? await state.readJson<DropReceipt>(key) : undefined;
  while (!settles(previous?.value, pass)) {
    const dismissedAt = previous?.value.dismissedAt;
    const receipt = { ...make(previous?.value), ...(dismissedAt && { dismissedAt }) };
    if (await state.replaceJson(key, receipt, previous?.etag)) return receipt;
    previous = await state.readJson<DropReceipt>(key);
    // A write whose reply was lost fails on its second try, against itself.
    if (JSON.stringify(previous?.value) === JSON.stringify(receipt)) return receipt;
  }
  return undefined;
}
