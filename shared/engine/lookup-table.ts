import { gunzipSync } from 'node:zlib';
import { LookupError } from '../core/lookup-error.js';
import { messageOf } from '../errors.js';
import type { Feed } from '../feed/feed.js';
import { parse, Parser } from '../json/parser.js';
import type { Raw } from '../json/raw.js';
import { JSON5, ParseFailure } from '../json/syntax.js';
import { LIMITS, sizeText } from '../limits.js';
import { frameText } from '../reader/read-drop.js';
import type { ReaderSettings } from '../reader/records/frame.js';
import { parseFrame, Unreadable } from '../reader/records/parse-frame.js';
import { toUtf8 } from '../reader/text/to-utf8.js';
import { Conversion } from './conversion.js';

export { LookupError };

/** The items of a lookup file's array, or its top-level values. */
export interface LookupTable {
  readonly rows: Raw[];
}

const ROWS: ReaderSettings = {
  syntax: JSON5,
  encoding: undefined,
  records: 'items',
  surroundings: 'none',
  allOrNothing: false,
};

/** Throws `LookupError` if any of it cannot be read. */
export function parseLookupTable(file: string, stored: Uint8Array): LookupTable {
  const bytes = plainText(file, Buffer.from(stored.buffer, stored.byteOffset, stored.length));
  // One value may be larger than a record may, so it is parsed whole. Framing finds rows on lines, and names damage.
  const whole = parse(bytes, 0, bytes.length, JSON5);
  if (!(whole instanceof ParseFailure)) return { rows: Array.isArray(whole) ? whole : [whole] };
  const frames = frameText(bytes, ROWS);
  if (frames.length === 0) throw new LookupError(file, 'is empty. A table with no rows is written [].');
  const parser = new Parser(JSON5, true);
  const rows = frames.map((frame) => {
    const row = parseFrame(frame, parser);
    if (row instanceof Unreadable)
      throw new LookupError(file, `is damaged on line ${frame.line}. ${row.issue.message}`);
    return row;
  });
  return { rows };
}

function plainText(file: string, stored: Buffer): Buffer {
  const tooBig = `is over the limit of ${sizeText(LIMITS.documentBytes)}.`;
  if (stored.length > LIMITS.documentBytes) throw new LookupError(file, tooBig);
  let bytes = stored;
  try {
    if (stored[0] === 0x1f && stored[1] === 0x8b)
      bytes = gunzipSync(stored, { maxOutputLength: LIMITS.documentBytes });
  } catch (error) {
    throw new LookupError(
      file,
      error instanceof RangeError ? tooBig : `is damaged gzip: ${messageOf(error)}.`,
    );
  }
  return toUtf8(bytes);
}

/** Throws `LookupError` if the feed cannot use these tables. */
export function checkLookups(feed: Feed, lookups: ReadonlyMap<string, LookupTable>): void {
  new Conversion(feed, { source: '', key: '', lookups });
}
