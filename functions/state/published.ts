import { positionOf, type Frame, type Position } from '../../shared/reader/records/frame.js';

type Place = Pick<Frame, 'offset' | 'inside' | 'length'>;

/** The positions of the first and last of some records that were published, with none rejected between. */
export type Span = [first: Position, last: Position];

/** Which of a part's records are published, in a size that grows only with its rejects. */
export interface Published {
  spans: Span[];
  /** Of the records' places, so that a replay can tell whether it finds the same records in the spans. */
  fingerprint: number;
}

const FINGERPRINT_RANGE = 2 ** 52;

/** A sum, so that it does not depend on where the parts were cut. */
export function addFingerprints(one: number, other: number): number {
  return (one + other) % FINGERPRINT_RANGE;
}

export function fingerprintOf({ offset, inside, length }: Place): number {
  let low = scramble(scramble(offset >>> 0) ^ length);
  if (inside) for (const inner of inside) low = scramble(low + scramble(inner + 1));
  const high = scramble(low + Math.floor(offset / 2 ** 32) + scramble(length)) >>> 12;
  return high * 2 ** 32 + low;
}

/** MurmurHash3's finalizer: a cryptographic hash for each record would cost more than converting it. */
function scramble(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

export function describePublished(places: readonly Place[], isPublished: readonly boolean[]): Published {
  const spans: Span[] = [];
  let fingerprint = 0;
  places.forEach((place, index) => {
    if (!isPublished[index]) return;
    const position = positionOf(place);
    if (isPublished[index - 1]) spans.at(-1)![1] = position;
    else spans.push([position, position]);
    fingerprint = addFingerprints(fingerprint, fingerprintOf(place));
  });
  return { spans, fingerprint };
}

/** One bit for each flag, in base64. */
export function packFlags(flags: readonly boolean[]): string {
  const bits = Buffer.alloc(Math.ceil(flags.length / 8));
  flags.forEach((flag, index) => (bits[index >> 3]! |= Number(flag) << (index & 7)));
  return bits.toString('base64');
}

export function unpackFlags(packed: string, count: number): boolean[] {
  const bits = Buffer.from(packed, 'base64');
  return Array.from({ length: count }, (_, index) => Boolean((bits[index >> 3] ?? 0) & (1 << (index & 7))));
}
