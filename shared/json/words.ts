// Looking at four bytes at a time, as one little-endian integer. To mark a byte is to set its top bit.

let viewed: Buffer | undefined;
let view: DataView;

/** The same bytes are asked for many times in a row. */
export function wordView(bytes: Buffer): DataView {
  if (bytes !== viewed) view = new DataView(bytes.buffer, bytes.byteOffset, (viewed = bytes).length);
  return view;
}

/** Marks each byte that is not `PLAIN`, and perhaps some after the first such. */
export function markSpecials(word: number): number {
  const quotes = (word ^ 0x22222222) - 0x01010101;
  const backslashes = (word ^ 0x5c5c5c5c) - 0x01010101;
  return (word | (word - 0x20202020) | quotes | backslashes) & 0x80808080;
}

export function markQuotes(word: number): number {
  const others = word ^ 0x22222222;
  return ~(((others & 0x7f7f7f7f) + 0x7f7f7f7f) | others) & 0x80808080;
}

/** Marks `[ \ ] { | } ' /` and the bytes up to CR: all that shapes a value, but for double quotes. */
export function markStructure(word: number): number {
  const low = word & 0x7f7f7f7f;
  const folded = low | 0x20202020;
  const brackets = (folded + 0x05050505) ^ (folded + 0x02020202);
  const others = (((low | 0x08080808) ^ 0x2f2f2f2f) + 0x7f7f7f7f) & (low + 0x72727272);
  return (brackets | ~others) & ~word & 0x80808080;
}

/** Marks the bytes that continue a character in UTF-8. */
export function markContinuations(word: number): number {
  return word & ~(word << 1) & 0x80808080;
}

/** The position of the first marked byte, from 0 to 3. */
export function firstMarked(marks: number): number {
  return (31 - Math.clz32(marks & (0 - marks))) >> 3;
}

export function countMarked(marks: number): number {
  // The product adds up the four bytes in its top one.
  return Math.imul(marks >>> 7, 0x01010101) >>> 24;
}
