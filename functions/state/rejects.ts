import { createHash } from 'node:crypto';
import type { Reject } from '../../shared/engine/reject.js';
import type { Bucket } from '../aws/bucket.js';
import type { Drop } from '../drop.js';
import { passFolder, type Pass } from '../pass.js';
import { STATE_FOLDERS } from '../settings.js';
import type { DropReceipt } from './receipts.js';

export interface StoredReject extends Reject {
  /** The id that the record will have once it is clean; for a drop refused whole, the drop's id. */
  id: string;
  /** The drop's version id, or its ETag where the bucket keeps no versions. */
  version: string;
}

export function toStoredReject(drop: Drop, id: string, reject: Reject): StoredReject {
  return { id, version: drop.versionId ?? drop.etag, ...reject };
}

/**
 * Gives the keys written: none if there are no rejects. A file is named by its content, so a retry
 * writes the same file, and a rival with a newer feed cannot overwrite the one that a marker names.
 */
export async function writeRejects(
  state: Bucket,
  pass: Pass,
  part: number,
  rejects: readonly StoredReject[],
): Promise<string[]> {
  if (rejects.length === 0) return [];
  const text = rejects.map((reject) => `${JSON.stringify(reject)}\n`).join('');
  const hash = createHash('sha256').update(text).digest('hex').slice(0, 16);
  const key = `${passFolder(STATE_FOLDERS.rejects, pass)}${part}-${hash}.ndjson`;
  await state.write(key, text, 'application/x-ndjson');
  return [key];
}

/** The rejects that a receipt counts, in the drop's order. */
export async function* readRejects(
  state: Bucket,
  receipt: Pick<DropReceipt, 'rejectFiles'>,
): AsyncGenerator<StoredReject> {
  for (const key of receipt.rejectFiles) {
    const file = await state.require(key, 'Run `oneshape replay` to store those rejects again.');
    for (const line of file.toString().split('\n')) if (line) yield JSON.parse(line) as StoredReject;
  }
}

/** The ids of the drops that have had rejects, whether or not a replay has mended them since. */
export function listDropsWithRejects(state: Bucket): AsyncGenerator<string> {
  return state.listFolders(STATE_FOLDERS.rejects);
}
