import { createHash } from 'node:crypto';
import type { Bucket } from '../aws/bucket.js';
import { STATE_FOLDERS } from '../settings.js';

/** Keeps a copy of a lookup table under its hash, which it gives. */
export async function writeLookup(state: Bucket, bytes: Buffer): Promise<string> {
  const hash = createHash('sha256').update(bytes).digest('hex');
  const key = STATE_FOLDERS.lookups + hash;
  if (!(await state.head(key))) await state.write(key, bytes, 'application/json');
  return hash;
}

export function readLookup(state: Bucket, hash: string): Promise<Buffer> {
  return state.require(
    STATE_FOLDERS.lookups + hash,
    'Nothing but oneshape may change the folder of lookups.',
  );
}
