import { wholeIssue, type Issue } from '../../issue.js';
import * as B from '../../json/bytes.js';
import { LINE_BREAK_HINT } from '../../json/hints.js';
import { parse } from '../../json/parser.js';
import { ParseFailure, STRICT_HINT, type Syntax } from '../../json/syntax.js';
import { LIMITS } from '../../limits.js';
import type { Cursor, Mark } from '../scanning/next-token.js';
import { wrapperHint } from '../scanning/wrappers.js';
import type { FrameSink } from '../records/frame-batches.js';

/** Up to this many broken lines in a row are a reject each; a longer stretch is one reject. */
const MOST_SEPARATE = 16;

interface Entry {
  mark: Mark;
  issue: Issue;
  /** The offset of its end. */
  until: number;
  lastLine: number;
}

/** Collects a stretch of unreadable lines. */
export class BrokenLines {
  private entries: Entry[] = [];
  private count = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly sink: FrameSink,
    private readonly syntax: Syntax,
  ) {}

  get empty(): boolean {
    return this.count === 0;
  }

  /** Adds the line from `from` to `to`, which stops making sense at `brokenAt`. */
  add(from: number, to: number, brokenAt: number): void {
    if (++this.count > MOST_SEPARATE) return this.extend(from, to);
    const { window, locator } = this.cursor;
    const mark = {
      ...locator.place(from),
      excerpt: window.slice(from, Math.min(to, from + LIMITS.excerptBytes)),
    };
    this.entries.push({
      mark,
      issue: this.explain(from, to, brokenAt),
      until: locator.offsetOf(to),
      lastLine: mark.line,
    });
  }

  /** Makes a line part of the latest one's reject. */
  extend(from: number, to: number): void {
    const { window, locator } = this.cursor;
    const entry = this.entries.at(-1)!;
    locator.moveTo(from);
    entry.lastLine = locator.line;
    entry.until = locator.offsetOf(to);
    if (entry.mark.excerpt.length < LIMITS.excerptBytes)
      entry.mark.excerpt = joinLines([entry.mark.excerpt, window.slice(from, to)]);
  }

  /** Ends the stretch. */
  flush(): void {
    const { entries } = this;
    for (const { mark, issue, until, lastLine } of this.count > MOST_SEPARATE ? [merge(entries)] : entries) {
      const range =
        lastLine > mark.line ? `Lines ${mark.line} to ${lastLine} cannot be read. In the first: ` : '';
      this.sink.problem(mark, wholeIssue(issue.code, range + issue.message), until);
    }
    this.entries = [];
    this.count = 0;
  }

  private explain(from: number, to: number, brokenAt: number): Issue {
    const { bytes, base } = this.cursor.window;
    const { syntax } = this;
    const byte = bytes[brokenAt - base];
    if (byte === B.SLASH && !syntax.strict) {
      const message =
        'In a drop with one record a line, a comment outside a record may be a record that lost its start. Mend or remove the line.';
      return wholeIssue('syntax', message);
    }
    const failure = parse(bytes, from - base, to - base, syntax);
    if (!(failure instanceof ParseFailure))
      return wholeIssue('syntax', 'The line holds only part of a record.');
    const hint =
      wrapperHint(this.cursor.window.text(from, Math.min(to, from + LIMITS.excerptBytes)), syntax) ??
      (syntax.strict && byte === B.COMMA
        ? STRICT_HINT
        : !syntax.lineBreaks && failure.message.startsWith('Expected a closing quote')
          ? LINE_BREAK_HINT
          : '');
    return wholeIssue(failure.code, `The line is not a whole record. ${failure.message} ${hint}`.trim());
  }
}

function merge(entries: Entry[]): Entry {
  const { mark, issue } = entries[0]!;
  return {
    ...entries.at(-1)!,
    issue,
    mark: { ...mark, excerpt: joinLines(entries.map((entry) => entry.mark.excerpt)) },
  };
}

function joinLines(lines: Buffer[]): Buffer {
  const pieces = lines.flatMap((line) => [line, Buffer.from('\n')]).slice(0, -1);
  return Buffer.concat(
    pieces,
    Math.min(
      LIMITS.excerptBytes,
      pieces.reduce((sum, piece) => sum + piece.length, 0),
    ),
  );
}
