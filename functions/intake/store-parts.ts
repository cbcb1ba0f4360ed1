import type { Feed } from '../../shared/feed/feed.js';
import { cutDrop } from '../../shared/reader/parts/cut-drop.js';
import { openPart } from '../../shared/reader/parts/part-format.js';
import type { Frame } from '../../shared/reader/records/frame.js';
import type { DropSource } from '../../shared/reader/text/drop-source.js';
import type { Bucket } from '../aws/bucket.js';
import { withTasks } from '../concurrency.js';
import { isFirst, type Pass, type PassPart } from '../pass.js';
import { envelopeKey, partKey } from '../state/parts.js';
import { packFlags } from '../state/published.js';
import { until } from './download.js';
import { DropRefused } from './refusal.js';

/** Small enough that a retry repeats little, and big enough that a part's S3 requests cost little. */
export const PART_BOUNDS = { maxBytes: 2 * 1024 * 1024, maxRecords: 5_000 };
/** In base64, and with the rest of its message, this stays under 256 KiB. */
const INLINE_BYTES = 180 * 1024;
const UPLOADS_AT_ONCE = 8;

/** Says which of a part's frames the pass has nothing to do with. It is given every part, in order. */
export type LeaveOut = (frames: readonly Frame[]) => Promise<boolean[]>;

interface Cutting {
  pass: Pass;
  feed: Feed;
  deadline: number;
  leaveOut: LeaveOut | undefined;
}

/**
 * Cuts the drop into parts and stores them while it reads on. The only part of a small drop's first
 * pass is not stored, but comes back with its bytes.
 */
export function storeParts(
  state: Bucket,
  source: DropSource,
  { pass, feed, deadline, leaveOut }: Cutting,
): Promise<PassPart[]> {
  return withTasks(UPLOADS_AT_ONCE, async (start) => {
    const store = (key: string, bytes: Buffer): Promise<void> => start(() => state.write(key, bytes));
    const parts: PassPart[] = [];
    let heldBack: Buffer | undefined;

    for await (const piece of until(deadline, cutDrop(source, feed, PART_BOUNDS))) {
      if (piece.kind === 'refusal') throw new DropRefused(piece.issue.code, piece.issue.message);
      if (heldBack) await store(partKey(pass, parts[0]!), heldBack);
      heldBack = undefined;
      if (piece.kind === 'envelope') {
        await store(envelopeKey(pass, piece.id), piece.bytes);
        continue;
      }
      const { start, end, bytes, awaitsEnvelope } = piece;
      const skip = leaveOut && packFlags(await leaveOut(openPart(bytes)));
      const part = { number: parts.length, start, end, envelope: awaitsEnvelope, skip };
      parts.push(part);
      if (part.number === 0 && isFirst(pass) && bytes.length <= INLINE_BYTES) heldBack = bytes;
      else await store(partKey(pass, part), bytes);
    }
    return heldBack ? [{ ...parts[0]!, bytes: heldBack.toString('base64') }] : parts;
  });
}
