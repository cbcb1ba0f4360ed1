const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const RS = 0x1e;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const APOSTROPHE = 0x27;
export const STAR = 0x2a;
export const COMMA = 0x2c;
export const SLASH = 0x2f;
export const COLON = 0x3a;
export const OPEN_LIST = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_LIST = 0x5d;
export const OPEN_OBJECT = 0x7b;
export const CLOSE_OBJECT = 0x7d;
export const OPEN_ROUND = 0x28;
export const CLOSE_ROUND = 0x29;
/** Stands for the byte after the last one. */
export const END = -1;

/** 1 for each byte that stands for itself between double quotes, and is ASCII. */
export const PLAIN = new Uint8Array(256).map((_, byte) =>
  Number(byte >= SPACE && byte < 0x80 && byte !== QUOTE && byte !== BACKSLASH),
);

export function opens(byte: number | undefined): boolean {
  return byte === OPEN_OBJECT || byte === OPEN_LIST;
}

export function closes(byte: number | undefined): boolean {
  return byte === CLOSE_OBJECT || byte === CLOSE_LIST;
}

export function isMarkAt(bytes: Buffer, at: number): boolean {
  return bytes[at] === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf;
}

/** Whether a line comment ends here: JSON5 counts U+2028 and U+2029 as line ends. */
export function endsLineComment(bytes: Buffer, at: number): boolean {
  const byte = bytes[at];
  return (
    byte === LF ||
    byte === CR ||
    (byte === 0xe2 && bytes[at + 1] === 0x80 && (bytes[at + 2]! & 0xfe) === 0xa8)
  );
}

/** The length of the white space character at `at`, or 0. */
export function spaceAt(bytes: Buffer, at: number, end: number, strict: boolean): number {
  const byte = bytes[at]!;
  if (byte === SPACE || byte === LF || byte === CR || byte === TAB) return 1;
  if (strict) return 0;
  if (byte < 0xc2) return byte === 0x0b || byte === 0x0c ? 1 : 0;
  const length = byte < 0xe0 ? 2 : 3;
  return at + length <= end && /^\s$/.test(bytes.toString('utf8', at, at + length)) ? length : 0;
}

/** The character at `at`, as a message names it. */
export function characterAt(bytes: Buffer, at: number, end: number): string {
  if (at >= end) return 'the end of the text';
  const text = bytes.toString('utf8', at, Math.min(end, at + 24));
  const word = /^[\p{L}\p{N}_]+/u.exec(text)?.[0] ?? String.fromCodePoint(text.codePointAt(0)!);
  if (word === '\n' || word === '\r') return 'the end of the line';
  if (/^[\p{C}\p{Z}]/u.test(word))
    return `U+${word.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
  return word === '"' ? `'"'` : `"${word}"`;
}
