import { isAscii } from 'node:buffer';
import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';
import type { Converter } from '../core/converter.js';
import type { Surroundings } from '../core/tracker.js';
import { withRecordsHint } from '../engine/records-hint.js';
import type { Feed } from '../feed/feed.js';
import { wholeIssue, type Issue } from '../issue.js';
import { Parser } from '../json/parser.js';
import type { Raw } from '../json/raw.js';
import { JSON5, ParseFailure } from '../json/syntax.js';
import { LIMITS } from '../limits.js';
import { check } from '../option-checks.js';
import { frameText } from '../reader/read-drop.js';
import type { ReaderSettings } from '../reader/records/frame.js';
import { parseFrame, Unreadable } from '../reader/records/parse-frame.js';
import { canonicalEncoding, detectEncoding, needsCodePages } from '../reader/text/encodings.js';
import { Transcoder } from '../reader/text/to-utf8.js';
import { bytesOf, isTextOrBytes, type TextOrBytes } from './bytes.js';
import { SHAPE, withTables } from './convert.js';
import { checkDropOptions, type DropOptions } from './options.js';
import { prepare, type Result } from './prepared-shape.js';
import type { Spelt } from './spelt.js';

const where = 'parse()';
const TEXT = { expected: 'text or bytes (convert() takes any other value)', test: isTextOrBytes };
const checkShape = (shape: unknown): void => check(where, 'the first argument', shape, SHAPE);

/** Converts the text or bytes of one JSON value, as one record, with every digit of its numbers. */
export function parse<T>(
  shape: Converter<T> | Feed<T>,
  text: TextOrBytes,
  options?: DropOptions,
): { ok: true; value: T } | { ok: false; issues: Spelt<Issue>[] } {
  const prepared = prepare(shape, checkShape);
  if (options !== undefined) checkDropOptions(where, options);
  const { feed } = prepared;
  // A request with no body is bad data, not a slip in the program.
  if (text === undefined || text === null) return { ok: false, issues: [noValue()] };
  check(where, 'the second argument', text, TEXT);
  const bytes = typeof text === 'string' ? bytesOf(text) : utf8Of(bytesOf(text), feed?.encoding);
  const found = oneValueIn(bytes, feed?.reader.syntax ?? JSON5);
  if (found instanceof Unreadable) return { ok: false, issues: [found.issue] };
  const result = withTables(prepared, options ?? {}, (tables) =>
    prepared.convertRaw(found.raw, options?.key, tables, found.place),
  ) as Result<T>;
  return result.ok || !feed ? result : { ok: false, issues: withRecordsHint(feed, found.raw, result.issues) };
}

function noValue(): Issue {
  return wholeIssue('syntax', 'Expected a JSON value, found no text.');
}

function oneValueIn(
  bytes: Buffer,
  syntax: ReaderSettings['syntax'],
): { raw: Raw; place?: Surroundings['place'] } | Unreadable {
  const parser = new Parser(syntax, true);
  // Most texts are an object and nothing else. The reader knows what may stand around a value, and names damage.
  if (bytes[0] === 0x7b && bytes.length <= LIMITS.recordBytes) {
    const raw = parser.parse(bytes, 0, bytes.length);
    if (!(raw instanceof ParseFailure)) return { raw };
  }
  const settings = { syntax, encoding: undefined, allOrNothing: false };
  const [first, second] = frameText(bytes, { ...settings, records: 'values', surroundings: 'none' });
  if (!first) return new Unreadable(noValue());
  const raw = parseFrame(first, parser);
  if (raw instanceof Unreadable) return raw;
  if (!second) return { raw, place: first };
  const place = `line ${second.line}, column ${second.column}`;
  return new Unreadable(
    wholeIssue('syntax', `Expected one JSON value, found more text at ${place}. For several, use read().`),
  );
}

function utf8Of(bytes: Buffer, declared = 'utf8'): Buffer {
  const encoding = detectEncoding(bytes) ?? canonicalEncoding(declared)!;
  const isCodePage = needsCodePages({ encoding });
  if (encoding === 'utf8' || (isCodePage && isAscii(bytes))) return bytes;
  const transcoder = isCodePage
    ? Transcoder.forCodePage(loadIconv(), encoding)
    : Transcoder.forUnicode(encoding);
  return Buffer.concat([transcoder.push(bytes).bytes, transcoder.push().bytes]);
}

/** An import would put half a megabyte of code pages in every bundle that calls `parse`. */
function loadIconv(): typeof Iconv {
  try {
    return createRequire(import.meta.url)('iconv-lite') as typeof Iconv;
  } catch (cause) {
    throw new Error(
      `${where}: bytes in a code page take iconv-lite, which this bundle lacks. Decode them first, or use read().`,
      { cause },
    );
  }
}
