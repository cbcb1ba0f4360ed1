import { closes, COLON, COMMA, QUOTE, SPACE } from '../../json/bytes.js';
import { LIMITS } from '../../limits.js';
import { leadAt, type Lead } from './line-starts.js';
import type { Cursor } from './next-token.js';
import type { Reading } from './text-window.js';
import { BROKEN, Scanner } from './value-end.js';

/** What may stand before an item on its line. */
export const LEAD = /^[\t }\])]*(?:,[\t ]*)?/;
const NEARBY = 1024;

/** The end of the value at `start`, by a wary scan. Undefined if it is broken, cut off or too long. It moves nothing. */
export function* findEnd(cursor: Cursor, start: number): Reading<number | undefined> {
  const { window, scanner } = cursor;
  const limit = start + LIMITS.recordBytes;
  scanner.begin(window.byte(start), true);
  for (let from = start; ;) {
    const stop = Math.min(window.end, limit);
    const found = scanner.scan(window.bytes, from - window.base, stop - window.base);
    if (found >= 0) return window.base + found;
    if (found === BROKEN || stop === limit || window.done) {
      cursor.lookedAt(start, found === BROKEN ? window.base + scanner.faultAt : stop);
      return undefined;
    }
    from = stop;
    yield;
  }
}

/** The position after the white space at `from`, or after much of it. */
export function* nextToken({ window }: Cursor, from: number): Reading<number> {
  for (let at = from; ; at++) {
    if (at >= window.end) yield* window.reach(at + 1);
    if (at >= window.end || window.byte(at) > SPACE || at - from === NEARBY) return at;
  }
}

/** The byte there. */
export function* peek(cursor: Cursor, from: number): Reading<number> {
  return cursor.window.byte(yield* nextToken(cursor, from));
}

/** Whether a byte after a top-level value shows that it was inside another. */
export function continuesValue(byte: number): boolean {
  return closes(byte) || byte === COMMA || byte === COLON || byte === QUOTE;
}

/**
 * What the text ahead says of a guess that some place is between the items of a list. `fits`: the list
 * ends, and so does all around it. `misfits`: the brackets after its end are wrong. `far`: it goes on
 * for more than any record could. `unknown`: the text is cut off, or damaged again after the list.
 */
export type Verdict = 'fits' | 'misfits' | 'far' | 'unknown';

/** Tests such guesses about one list. A later guess goes on from where the one before stopped. */
export class Survey {
  private readonly scanner: Scanner;
  private at = -1;
  private listEnd = Infinity;
  private verdict: Verdict | undefined;

  constructor(
    private readonly cursor: Cursor,
    /** The closers of the brackets around the list, and last its own. */
    private readonly closers: readonly number[],
    /** Whether an item or the list's end may come after this lead, with this byte. */
    private readonly resumes: (lead: Lead, byte: number) => boolean,
  ) {
    this.scanner = new Scanner(cursor.syntax);
  }

  *judge(from: number): Reading<Verdict> {
    const { window } = this.cursor;
    if (from > this.at || from >= this.listEnd) {
      this.at = from;
      this.listEnd = Infinity;
      this.verdict = undefined;
      this.scanner.beginInside(this.closers.slice(-1));
    }
    const began = this.at;
    const horizon = from + LIMITS.recordBytes;
    while (!this.verdict && this.at < horizon) {
      yield* window.reach(this.at + 1);
      this.verdict = this.at < window.end ? yield* this.scan(horizon) : this.cutOff();
    }
    this.cursor.lookedAt(began, this.at);
    return this.verdict ?? (this.listEnd === Infinity ? 'far' : 'unknown');
  }

  private cutOff(): Verdict {
    return this.listEnd === Infinity ? 'unknown' : 'misfits';
  }

  private *scan(horizon: number): Reading<Verdict | undefined> {
    const { scanner, closers } = this;
    const { window } = this.cursor;
    const stop = Math.min(window.end, horizon);
    const found = scanner.scan(window.bytes, this.at - window.base, stop - window.base);
    const inList = this.listEnd === Infinity;
    if (found === BROKEN) {
      // The byte that showed the fault may be the start of the next item.
      this.at = window.base + scanner.faultAt - 1;
      if (inList) return yield* this.passDamage(horizon);
      return scanner.depth < closers.length ? 'misfits' : 'unknown';
    }
    this.at = found < 0 ? stop : window.base + found;
    if (found < 0) return undefined;
    if (inList) {
      this.listEnd = this.at;
      scanner.beginInside(closers.slice(0, -1));
      if (closers.length > 1) return undefined;
    }
    return continuesValue(yield* peek(this.cursor, this.at)) ? 'misfits' : 'fits';
  }

  /** Goes on at the next line that may start an item. */
  private *passDamage(horizon: number): Reading<Verdict | undefined> {
    const { window } = this.cursor;
    const resumesAt = (at: number): boolean =>
      this.resumes(leadAt(window.bytes, at - window.base), window.byte(at));
    let found = !closes(window.byte(this.at)) && resumesAt(this.at);
    while (!found) {
      const end = yield* window.awaitReadableLineEnd(this.at, LIMITS.recordBytes);
      if (end >= horizon) return 'unknown';
      yield* window.reach(end + NEARBY);
      if (end >= window.end) return 'unknown';
      const text = window.text(end + 1, end + NEARBY);
      const indented = end + 1 + text.search(/[^\t ]|$/);
      this.at = resumesAt(indented) ? indented : end + 1 + LEAD.exec(text)![0].length;
      found = resumesAt(this.at);
    }
    this.scanner.beginInside(this.closers.slice(-1));
    return undefined;
  }
}
