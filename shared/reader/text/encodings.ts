const UNICODE = /^utf(?:8|16[lb]e|32[lb]e)$/;
/** Code pages that keep ASCII as it is and have no shift states. */
const CODE_PAGES =
  /^(?:(?:windows|cp)(?:874|932|936|949|950|125[0-8])|iso8859(?:[1-9]|1[013-6])|latin[1-9]|(?:us)?ascii|(?:cp|ibm)(?:437|737|775|85[02578]|86[0-3569])|koi8[ru]|mac(?:intosh|roman|cyrillic|greek)|tis620|shiftjis|sjis|euc(?:jp|kr)|gb(?:k|2312|18030)|big5(?:hkscs)?)$/;

/** An encoding's name without case or punctuation, or undefined if the reader does not know it. */
export function canonicalEncoding(name: string): string | undefined {
  const plain = name.toLowerCase().replace(/[^a-z\d]/g, '');
  return UNICODE.test(plain) || CODE_PAGES.test(plain) ? plain : undefined;
}

/** Whether reading a feed's drops takes iconv-lite, which is large. */
export function needsCodePages({ encoding }: { encoding: string | undefined }): boolean {
  return encoding !== undefined && !UNICODE.test(canonicalEncoding(encoding) ?? '');
}

/** Enough to tell wide text from a stray NUL. */
export const DETECTED_BYTES = 16;

/** The encoding that a drop shows by its mark, or by the zero bytes of its ASCII characters. */
export function detectEncoding(head: Buffer): string | undefined {
  const hex = head.toString('hex', 0, 4);
  if (hex.startsWith('efbbbf')) return 'utf8';
  if (hex === 'fffe0000') return 'utf32le';
  if (hex === '0000feff') return 'utf32be';
  if (hex.startsWith('fffe')) return 'utf16le';
  if (hex.startsWith('feff')) return 'utf16be';

  const zeros = [...head.subarray(0, DETECTED_BYTES)].map((byte) => (byte === 0 ? '0' : 'x')).join('');
  if (/^x000(?:$|...0)/.test(zeros)) return 'utf32le';
  if (/^000x(?:$|0)/.test(zeros)) return 'utf32be';
  if (/^x0(?:$|(?:..)*x0)/.test(zeros)) return 'utf16le';
  if (/^0x(?:$|(?:..)*0x)/.test(zeros)) return 'utf16be';
  return undefined;
}
