import { COMMA, CR, LF, OPEN_OBJECT, SPACE } from '../../json/bytes.js';
import { Parser } from '../../json/parser.js';
import type { Raw } from '../../json/raw.js';
import { ParseFailure } from '../../json/syntax.js';
import { LIMITS } from '../../limits.js';
import { isOwnLine, leadAt, NO_LEAD, type Lead } from '../scanning/line-starts.js';
import type { Cursor } from '../scanning/next-token.js';
import type { ReaderSettings } from './frame.js';
import type { FrameSink } from './frame-batches.js';

/** Longer records are parsed only once they are framed, so that little is wasted on one that is cut off. */
const LONGEST_PARSED = 256 * 1024;

/**
 * The common cases, kept clear of generators: objects that have arrived whole. It stops before anything
 * else, and gives the frames that the general way would.
 */
export class PlainRecords {
  private readonly parser: Parser | undefined;
  /** What the latest `endOfObject` parsed, if it did. */
  private value: Raw | undefined;
  /** A failure may have read all the text up to here. Leaving that to the scanner keeps the time linear. */
  private failedUntil = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly sink: FrameSink,
    { parsesAhead, syntax }: ReaderSettings,
  ) {
    this.parser = parsesAhead ? new Parser(syntax, true) : undefined;
  }

  /** Frames lines that are exactly one object each. */
  lines(): void {
    const { window } = this.cursor;
    const { bytes, base } = window;
    while (!this.sink.full) {
      window.at = base + afterBlankLines(bytes, window.at - base);
      if (window.at - base === bytes.length || bytes[window.at - base] !== OPEN_OBJECT) break;
      const to = window.lineEnd(window.at);
      if (to - window.at > LIMITS.recordBytes) break;
      let end = to - base;
      while (bytes[end - 1] === SPACE) end--;
      if (this.endOfObject(window.at - base, end, to - window.at <= LONGEST_PARSED) !== end) break;
      this.sink.record(window.at, base + end, undefined, this.value);
      window.at = to;
    }
    this.sink.release();
  }

  /** Frames a list's objects, each with its comma. One that starts a line must have the lead `margin`, and end it. */
  items(margin: Lead): void {
    const { window } = this.cursor;
    const { bytes, base } = window;
    const end = window.end - base;
    for (let length = 0; !this.sink.full;) {
      let start = window.at - base;
      for (
        let byte;
        start < end && ((byte = bytes[start]) === SPACE || byte === LF || byte === CR || byte === 0x09);
      )
        start++;
      if (start >= end || bytes[start] !== OPEN_OBJECT) return;
      const lead = leadAt(bytes, start);
      if (lead !== NO_LEAD && lead !== margin) return;
      // The last of the window is likely cut off, and the parser is slow to fail.
      const fits = 4 * length < Math.min(end - start, LONGEST_PARSED);
      const after = this.endOfObject(start, Math.min(end, start + LIMITS.recordBytes), fits, true);
      if (after < 0 || after >= end || bytes[after] !== COMMA) return;
      if (isOwnLine(lead) && !endsLine(bytes, after + 1, end)) return;
      this.sink.record(base + start, base + after, undefined, this.value);
      window.at = base + after + 1;
      length = after - start;
    }
  }

  /** The index in the window after the object at `start`; negative if it does not end by `end`. */
  private endOfObject(start: number, end: number, worthParsing: boolean, wary = false): number {
    const { parser } = this;
    const { window, scanner } = this.cursor;
    if (parser && worthParsing && window.base + start >= this.failedUntil) {
      const stop = Math.min(end, start + LONGEST_PARSED);
      const value = parser.parseFirst(window.bytes, start, stop);
      if (!(value instanceof ParseFailure)) {
        this.value = value;
        return parser.position;
      }
      this.failedUntil = window.base + stop;
    }
    this.value = undefined;
    scanner.begin(OPEN_OBJECT, wary);
    return scanner.scan(window.bytes, start, end);
  }
}

function endsLine(bytes: Buffer, from: number, end: number): boolean {
  const at = from < end && bytes[from] === SPACE ? from + 1 : from;
  return at < end && (bytes[at] === LF || bytes[at] === CR);
}

/** The start of the first line from `from` on that holds more than spaces, or has not ended yet. */
function afterBlankLines(bytes: Buffer, from: number): number {
  for (let at = from; at < bytes.length; at++) {
    if (bytes[at] === LF || bytes[at] === CR) from = at + 1;
    else if (bytes[at] !== SPACE) break;
  }
  return from;
}
