import { isUtf8 } from 'node:buffer';
import { gunzipSync } from 'node:zlib';
import { Converter, innerNode } from '../core/converter.js';
import { FAIL, failed, type Fail } from '../core/fail.js';
import { settleText } from '../core/settle.js';
import type { Tracker } from '../core/tracker.js';
import { nothingHint } from '../json/nothing.js';
import { LIMITS } from '../limits.js';
import { checkOptions } from '../option-checks.js';

const where = 'c.base64()';
const expected = 'text in base64';

/** Decodes base64 in either alphabet, gunzips it if need be, and hands the UTF-8 text to this converter. */
export function base64<T>(converter: Converter<T>): Converter<T>;
export function base64<T>(converter: Converter<T>, options: object = {}): Converter<T> {
  const node = innerNode(where, 'the argument', converter);
  checkOptions(where, options, {});
  return new Converter({
    ...node,
    verbatim: undefined,
    leadingWith: undefined,
    // Decoding comes first, so that what is inside can be absent, as `""` is where an object is declared.
    settle(written, tracker) {
      const raw = settleText(written, tracker);
      if (raw === undefined || failed(raw)) return raw;
      const text = typeof raw === 'string' ? decode(raw, tracker) : tracker.wrongType(expected, raw);
      return failed(text) ? FAIL : node.settle(text, tracker);
    },
    children: () => [node],
    collects: () => false,
    needs: {},
  });
}

/** No message quotes the text, since it may hold a value that the feed redacts. */
function decode(text: string, tracker: Tracker): string | Fail {
  const fault = (found: string): Fail =>
    tracker.fail('value', `Expected ${expected}, found ${found}. ${nothingHint(text) ?? ''}`.trim());
  const stored = bytesOf(text.replace(/[\r\n]/g, '').trim());
  if (!stored) return fault('text that is not base64, or is cut short');
  const bytes = stored[0] === 0x1f && stored[1] === 0x8b ? gunzip(stored, tracker) : stored;
  if (!bytes) return fault('base64 of damaged gzip');
  tracker.expand(bytes.length);
  if (!isUtf8(bytes))
    return fault('base64 of bytes that are not UTF-8. To keep them encoded, use c.string()');
  tracker.coerced('from_text');
  return bytes.toString();
}

/** Node's decoder passes over whatever it cannot read, so the bytes must encode to the same text again. */
function bytesOf(text: string): Buffer | undefined {
  const bytes = Buffer.from(text, 'base64');
  const again = bytes.toString(/[-_]/.test(text) ? 'base64url' : 'base64');
  const bare = again.slice(0, Math.ceil((4 * bytes.length) / 3));
  return text === bare || text === bare.padEnd(4 * Math.ceil(bare.length / 4), '=') ? bytes : undefined;
}

function gunzip(stored: Buffer, tracker: Tracker): Buffer | undefined {
  try {
    const { buffer, engine } = gunzipSync(stored, {
      info: true,
      maxOutputLength: LIMITS.recordBytes,
    }) as unknown as { buffer: Buffer; engine: { bytesWritten: number } };
    // zlib passes over what follows the stream.
    return stored.subarray(engine.bytesWritten).every((byte) => byte === 0) ? buffer : undefined;
  } catch (error) {
    if ((error as { code?: unknown }).code === 'ERR_BUFFER_TOO_LARGE') tracker.checkRoom(Infinity);
    return undefined;
  }
}
