import type { Feed } from '../../shared/feed/feed.js';
import { cutDrop } from '../../shared/reader/parts/cut-drop.js';
import { openPart } from '../../shared/reader/parts/part-format.js';
import type { Bucket } from '../aws/bucket.js';
import { withTasks } from '../concurrency.js';
import type { Pass, PassPart } from '../pass.js';
import { envelopeKey, partKey } from '../state/parts.js';
import { packFlags } from '../state/published.js';
import { downloadDrop, until } from './download.js';
import type { PublishedBefore } from './published-before.js';
import { DropRefused } from './refusal.js';

/** Small enough that a retry repeats little, and big enough that a part's S3 requests cost little. */
export const PART_BOUNDS = { maxBytes: 2 * 1024 * 1024, maxRecords: 5_000 };
/** In base64, and with the rest of its message, this stays under 256 KiB. */
const INLINE_BYTES = 180 * 1024;
const UPLOADS_AT_ONCE = 8;

interface Cutting {
  pass: Pass;
  feed: Feed;
  deadline: number;
  before: PublishedBefore | undefined;
}

/**
 * Cuts the drop into parts and stores them while it reads on. The only part of a small drop's first
 * pass is not stored, but comes back with its bytes.
 */
export function storeParts(state: Bucket, { pass, feed, deadline, before }: Cutting): Promise<PassPart[]> {
  return withTasks(UPLOADS_AT_ONCE, async (start) => {
    const store = (key: string, bytes: Buffer): Promise<void> => start(() => state.write(key, bytes));
    const parts: PassPart[] = [];
    let heldBack: Buffer | undefined;

    // Both ends watch the time: much text may hold no record, and a little gzip may hold many.
    const source = until(deadline, downloadDrop(state.s3, pass.drop));
    for await (const piece of until(deadline, cutDrop(source, feed, PART_BOUNDS))) {
      if (piece.kind === 'refusal') throw new DropRefused(piece.issue.code, piece.issue.message);
      if (heldBack) await store(partKey(pass, parts[0]!), heldBack);
      heldBack = undefined;
      if (piece.kind === 'envelope') {
        await store(envelopeKey(pass, piece.id), piece.bytes);
        continue;
      }
      const { start, end, bytes, awaitsEnvelope } = piece;
      const skip = before && packFlags(await before.flag(openPart(bytes)));
      const part = { number: parts.length, start, end, envelope: awaitsEnvelope, skip };
      parts.push(part);
      if (part.number === 0 && pass.revision === 0 && bytes.length <= INLINE_BYTES) heldBack = bytes;
      else await store(partKey(pass, part), bytes);
    }
    return heldBack ? [{ ...parts[0]!, bytes: heldBack.toString('base64') }] : parts;
  });
}
