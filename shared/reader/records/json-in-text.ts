import { gunzipSync } from 'node:zlib';
import { wholeIssue, type Issue } from '../../issue.js';
import { LIMITS, sizeText } from '../../limits.js';

const STARTS_JSON = /^\s*[[{"]/;
/** Four digits of base64 are any three bytes, so a word may decode to a bracket by chance. */
const STARTS_DECODED_JSON =
  /^(?:\xef\xbb\xbf)?\s*(?:\{\s*(?:["'}]|\w+\s*:)|\[\s*(?:[[\]{"']|[-\w.]+\s*[,\]]))/;
const BASE64 = /^[\w+/\-\r\n]+={0,2}$/;

/**
 * The JSON that some text holds: plain, in base64, or in base64 of gzip. Undefined if it holds none, and
 * an issue if its gzip is corrupt or expands past `most` bytes.
 */
export function jsonInText(text: string, most: number = LIMITS.recordBytes): Buffer | Issue | undefined {
  if (STARTS_JSON.test(text)) {
    // UTF-8 cannot carry a lone surrogate, but an escape can.
    return Buffer.from(text.replace(/\p{Cs}/gu, (unit) => `\\u${unit.charCodeAt(0).toString(16)}`));
  }
  if (!BASE64.test(text.trim())) return undefined;
  const bytes = Buffer.from(text, 'base64');
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) return gunzip(bytes, most);
  return STARTS_DECODED_JSON.test(bytes.toString('latin1', 0, 256)) ? bytes : undefined;
}

function gunzip(bytes: Buffer, most: number): Buffer | Issue {
  try {
    // With `info` it gives this, which Node's types do not say.
    const { buffer, engine } = gunzipSync(bytes, { maxOutputLength: most, info: true }) as unknown as {
      buffer: Buffer;
      engine: { bytesWritten: number };
    };
    if (bytes.subarray(engine.bytesWritten).every((byte) => byte === 0)) return buffer;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE')
      return wholeIssue(
        'limit',
        `The gzip in this text expands past the limit of ${sizeText(most)}. Ask for it in smaller pieces.`,
      );
  }
  return wholeIssue('syntax', 'The gzip in this text is corrupt or cut off. Ask for it again.');
}
