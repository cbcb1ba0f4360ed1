import * as B from '../../json/bytes.js';
import { Parser } from '../../json/parser.js';
import type { Raw } from '../../json/raw.js';
import { ParseFailure } from '../../json/syntax.js';
import type { Cursor } from '../scanning/next-token.js';
import type { Link, ReaderSettings } from './frame.js';
import type { FrameSink } from './frame-batches.js';

/** Anything longer gains nothing here, and would make a batch too large. */
export const LONGEST = 32 * 1024;
const MOST_RECORDS = 100;
const NULL = Buffer.from('null');
const UNUSUAL = -1;

/**
 * The common case, kept clear of generators: a small, sound ancestor on one line, from which only keys
 * lead to the records. It leaves anything else alone, and gives the frames that the general way would.
 */
export class WholeEnvelopes {
  /** By level: the step's key, or undefined for a wildcard. A final `[*]` is left out, as a list is all that it meets here. */
  private readonly keys: (Buffer | undefined)[] = [];
  /** The first level from which there are only keys. */
  private readonly plainFrom: number = Infinity;
  private readonly recordParser: Parser | undefined;
  private readonly envelopeParser: Parser;

  private bytes: Buffer = NULL;
  private end = 0;
  /** The records found so far: the start and end of each, and its value if it was parsed. */
  private readonly bounds: number[] = [];
  private readonly values: (Raw | undefined)[] = [];
  private count = 0;
  private arrived = false;
  /** The texts of envelopes, one after another, as `EnvelopeText` would write them. */
  private slab: Buffer = Buffer.alloc(0);
  private used = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly sink: FrameSink,
    private readonly settings: ReaderSettings,
  ) {
    const { records, syntax, columns, parsesAhead } = settings;
    this.recordParser = parsesAhead ? new Parser(syntax, true) : undefined;
    this.envelopeParser = new Parser(syntax);
    if (typeof records !== 'object' || columns === 'header') return;
    const { steps } = records;
    const endsInItems = steps.at(-1)?.kind === 'items' && steps.at(-2)?.kind === 'key';
    this.keys = (endsInItems ? steps.slice(0, -1) : steps).map((step) =>
      step.kind === 'key' ? Buffer.from(step.key) : undefined,
    );
    this.plainFrom = this.keys.lastIndexOf(undefined) + 1;
  }

  /** Frames lines that are exactly one envelope each. */
  lines(): void {
    const { window } = this.cursor;
    const { records } = this.settings;
    const link = typeof records === 'object' ? records.within?.link : undefined;
    while (!this.sink.full) {
      let byte;
      while ((byte = window.byte(window.at)) === B.LF || byte === B.CR) window.at++;
      const to = window.lineEnd(window.at);
      if (to - window.at > LONGEST || !this.ancestor(0, link, to, true)) break;
    }
    this.sink.release();
  }

  /** Frames the records of the list's item at the reading position, and tells whether it could. */
  item(level: number, link: Link | undefined): boolean {
    const { window } = this.cursor;
    return (
      level < this.keys.length &&
      this.ancestor(level, link, Math.min(window.end, window.lineEnd(window.at), window.at + LONGEST), false)
    );
  }

  /** The same for the JSON inside some text, which is all that is left in the window. */
  rest(level: number, link: Link | undefined): boolean {
    return this.ancestor(level, link, this.cursor.window.end, true);
  }

  private ancestor(level: number, link: Link | undefined, to: number, mustFill: boolean): boolean {
    const { sink, settings } = this;
    const { window } = this.cursor;
    const { base } = window;
    if (level < this.plainFrom || level > this.keys.length) return false;
    this.bytes = window.bytes;
    this.end = to - base;
    this.count = 0;
    this.arrived = false;
    // An envelope's text is never more than twice its source, whose shortest list of records is `[]`.
    const room = 2 * (to - window.at);
    if (this.used + room > this.slab.length) {
      this.slab = Buffer.allocUnsafe(Math.min(2 * (room + this.slab.length), 4 * LONGEST));
      this.used = 0;
    }
    const from = this.used;
    const start = window.at - base;
    const after = level < this.keys.length ? this.object(start, level) : this.records(start);
    const value =
      this.arrived && after !== UNUSUAL && (!mustFill || after === this.end)
        ? this.envelopeParser.parse(this.slab, from, this.used)
        : undefined;
    // The parser remembers the bytes that it has seen, so those are never written again.
    if (value === undefined) this.used = from;
    if (value === undefined || value instanceof ParseFailure) return false;

    const outer = sink.envelope;
    if (settings.surroundings !== 'none') {
      const bytes = this.slab.subarray(from, this.used);
      sink.envelope = {
        bytes,
        problem: undefined,
        link,
        open: false,
        value: settings.parsesAhead ? value : undefined,
      };
    }
    sink.release();
    for (let i = 0; i < this.count; i++)
      sink.record(base + this.bounds[2 * i]!, base + this.bounds[2 * i + 1]!, undefined, this.values[i]);
    sink.envelope = outer;
    window.at = base + after;
    return true;
  }

  // Each of these takes an index in the window, and gives the one after what it read, or `UNUSUAL`.

  private object(start: number, level: number): number {
    const { bytes, keys } = this;
    let at = start;
    if (at >= this.end || bytes[at] !== B.OPEN_OBJECT) return UNUSUAL;
    do {
      this.slab[this.used++] = bytes[at]!;
      const keyStart = this.skipSpace(at + 1);
      const keyEnd = this.plainKey(keyStart);
      if (keyEnd === UNUSUAL) return UNUSUAL;
      at = this.skipSpace(keyEnd);
      if (at >= this.end || bytes[at] !== B.COLON) return UNUSUAL;
      this.keep(bytes, keyStart, keyEnd);
      this.slab[this.used++] = B.COLON;
      at = this.skipSpace(at + 1);
      if (!this.spells(keys[level]!, keyStart + 1, keyEnd - 1)) at = this.field(at);
      else at = level + 1 < keys.length ? this.object(at, level + 1) : this.records(at);
      if (at === UNUSUAL || (at = this.skipSpace(at)) >= this.end) return UNUSUAL;
    } while (bytes[at] === B.COMMA);
    this.slab[this.used++] = B.CLOSE_OBJECT;
    return bytes[at] === B.CLOSE_OBJECT ? at + 1 : UNUSUAL;
  }

  private field(start: number): number {
    const end = this.scan(start);
    if (end !== UNUSUAL) this.keep(this.bytes, start, end);
    return end;
  }

  private records(start: number): number {
    const { bytes } = this;
    this.arrived = true;
    if (start + 2 > this.end) return UNUSUAL;
    this.keep(NULL, 0, NULL.length);
    if (bytes[start] !== B.OPEN_LIST) return this.record(start);
    if (bytes[start + 1] === B.CLOSE_LIST) return start + 2;
    let at = start;
    do {
      at = this.record(this.skipSpace(at + 1));
      if (at === UNUSUAL || (at = this.skipSpace(at)) >= this.end) return UNUSUAL;
    } while (bytes[at] === B.COMMA);
    return bytes[at] === B.CLOSE_LIST ? at + 1 : UNUSUAL;
  }

  private record(start: number): number {
    const { recordParser: parser, count } = this;
    if (start >= this.end || !B.opens(this.bytes[start]) || count === MOST_RECORDS) return UNUSUAL;
    const value = parser?.parseFirst(this.bytes, start, this.end);
    if (value instanceof ParseFailure) return UNUSUAL;
    const end = parser ? parser.position : this.scan(start);
    this.bounds[2 * count] = start;
    this.bounds[2 * count + 1] = end;
    this.values[this.count++] = value;
    return end;
  }

  private scan(start: number): number {
    const { scanner } = this.cursor;
    if (start >= this.end) return UNUSUAL;
    scanner.begin(this.bytes[start]!);
    const end = scanner.scan(this.bytes, start, this.end);
    return end > start ? end : UNUSUAL;
  }

  /** A key in double quotes, with no escape. */
  private plainKey(start: number): number {
    const { bytes, end } = this;
    if (start >= end || bytes[start] !== B.QUOTE) return UNUSUAL;
    let at = start + 1;
    while (at < end && (B.PLAIN[bytes[at]!] === 1 || bytes[at]! >= 0x80)) at++;
    return at < end && bytes[at] === B.QUOTE ? at + 1 : UNUSUAL;
  }

  private skipSpace(start: number): number {
    let at = start;
    while (at < this.end && this.bytes[at] === B.SPACE) at++;
    return at;
  }

  private spells(key: Buffer, from: number, to: number): boolean {
    if (to - from !== key.length) return false;
    for (let i = 0; i < key.length; i++) if (this.bytes[from + i] !== key[i]) return false;
    return true;
  }

  /** The pieces are short, and `copy` is slow to start. */
  private keep(source: Buffer, from: number, to: number): void {
    const { slab } = this;
    let { used } = this;
    for (let i = from; i < to; i++) slab[used++] = source[i]!;
    this.used = used;
  }
}
