import { wholeIssue, type Issue } from '../../issue.js';
import * as B from '../../json/bytes.js';
import { TOO_DEEP } from '../../json/parser.js';
import { STRICT_HINT, type Syntax } from '../../json/syntax.js';
import { LIMITS, sizeText } from '../../limits.js';
import { TextWindow, type Reading } from './text-window.js';
import { Locator, type Place } from './positions.js';
import { BROKEN, Scanner, UNFINISHED } from './value-end.js';

/** A place, and the text that starts there, kept after the window has moved on. */
export interface Mark extends Place {
  excerpt: Buffer;
  /** The position of the excerpt in the text. */
  at?: number;
}

/** Thrown where the text's structure is lost. */
export class Damage {
  constructor(
    readonly mark: Mark,
    readonly issue: Issue,
    /** The start of the value whose end cannot be found, if that is the damage. */
    readonly inValue?: number,
  ) {}
}

/** The most bytes that it takes to tell white space, a mark or a comment from a value. */
const LOOKAHEAD = 3;
const MOST_PASSES = 32;

/** The length of what may stand between top-level values at `at`, commas and comments aside, or 0. */
export function separatorAt(bytes: Buffer, at: number, end: number, strict: boolean): number {
  if (B.isMarkAt(bytes, at)) return 3;
  // A writer was given the two characters `\n`, or the four of `\r\n`, as its separator.
  if (bytes[at] === B.BACKSLASH && !strict)
    return at + 1 < end && (bytes[at + 1] === 0x6e || bytes[at + 1] === 0x72) ? 2 : 0;
  // Ctrl-Z is the end-of-file mark that `copy` leaves on Windows.
  return !strict && (bytes[at] === B.RS || bytes[at] === 0x1a) ? 1 : B.spaceAt(bytes, at, end, strict);
}

/** Moves through the text a token or a value at a time, holding no more of it than it must. */
export class Cursor {
  readonly window = new TextWindow();
  readonly locator = new Locator(this.window);
  readonly scanner: Scanner;
  readonly strict: boolean;
  /** The closers of the brackets around the reading position, from the outside in. */
  readonly open: number[] = [];
  private lookedOver = 0;
  private furthest = 0;

  constructor(readonly syntax: Syntax) {
    this.strict = syntax.strict;
    this.scanner = new Scanner(syntax);
  }

  /** Damage makes the reader look ahead and come back. This keeps its time linear, however much there is. */
  get mayLookAhead(): boolean {
    return this.lookedOver <= MOST_PASSES * this.furthest;
  }

  lookedAt(from: number, to: number): void {
    this.lookedOver += to - from;
    this.furthest = Math.max(this.furthest, to);
  }

  /** Whether a list starts with this byte. A tuple of Python's is one. */
  opensList(byte: number): boolean {
    return byte === B.OPEN_LIST || (byte === B.OPEN_ROUND && this.syntax.python);
  }

  /** Whether a list or an object does. */
  opens(byte: number): boolean {
    return byte === B.OPEN_OBJECT || this.opensList(byte);
  }

  /** Marks a position that is still in the window. */
  *mark(position = this.window.at): Reading<Mark> {
    const { offset, line, column } = this.locator.place(position);
    const { pinned } = this.window;
    this.window.pinned = Math.min(pinned, position);
    yield* this.window.reach(position + LIMITS.excerptBytes);
    this.window.pinned = pinned;
    const excerpt = this.window.slice(position, position + LIMITS.excerptBytes);
    return { offset, line, column, excerpt, at: position };
  }

  /** The damage of finding something else than `what` at the reading position. */
  *unexpected(what: string): Reading<Damage> {
    const mark = yield* this.mark();
    const first = mark.excerpt[0];
    const hint =
      first === undefined
        ? 'It was cut off.'
        : this.strict && (first === B.SLASH || first === B.COMMA)
          ? STRICT_HINT
          : '';
    const found = B.characterAt(mark.excerpt, 0, mark.excerpt.length);
    return new Damage(mark, wholeIssue('syntax', `Expected ${what}, found ${found}. ${hint}`.trim()));
  }

  /** Moves past white space and comments, and gives the next byte. */
  *next(topLevel = false): Reading<number> {
    const { window, strict } = this;
    for (;;) {
      const byte = window.byte(window.at);
      if (byte > B.SPACE && byte < 0x80 && byte !== B.SLASH && byte !== B.BACKSLASH) return byte;
      if (byte === B.SPACE || byte === B.LF) {
        window.at++;
        continue;
      }
      yield* window.reach(window.at + LOOKAHEAD);
      const { bytes, base, at, end } = window;
      if (at >= end) return B.END;
      const length = (topLevel ? separatorAt : B.spaceAt)(bytes, at - base, end - base, strict);
      if (length > 0) window.at += length;
      else if (strict || window.byte(at) !== B.SLASH || !(yield* this.skipComment())) return window.byte(at);
    }
  }

  private *skipComment(): Reading<boolean> {
    const { window } = this;
    const kind = window.byte(window.at + 1);
    if (kind !== B.SLASH && kind !== B.STAR) return false;
    const mark = kind === B.STAR ? yield* this.mark() : undefined;
    for (window.at += 2; ; window.at++) {
      if (window.at + LOOKAHEAD > window.end) yield* window.reach(window.at + LOOKAHEAD);
      if (!mark) {
        if (window.at >= window.end || B.endsLineComment(window.bytes, window.at - window.base)) return true;
      } else if (window.at >= window.end) {
        throw new Damage(mark, wholeIssue('syntax', 'A comment is never closed.'));
      } else if (window.byte(window.at) === B.STAR && window.byte(window.at + 1) === B.SLASH) {
        window.at += 2;
        return true;
      }
    }
  }

  /**
   * Moves past the value at the reading position. Its text is then still in the window, unless it is
   * longer than `most`: then this gives a mark of its start. `name` is what to call such a value.
   */
  *skipValue(most: number, name: string): Reading<Mark | undefined> {
    const { window, scanner } = this;
    const start = window.at;
    let oversized: Mark | undefined;
    scanner.begin(window.byte(start));
    for (let from = start; ;) {
      const stop = oversized ? window.end : Math.min(window.end, start + most + 1);
      const found = scanner.scan(window.bytes, from - window.base, stop - window.base);
      from = found >= 0 ? window.base + found : stop;
      if (from === start && found >= 0) throw yield* this.unexpected('a value');
      if (found !== BROKEN && !oversized && from - start > most) oversized = yield* this.mark(start);
      const over = from === window.end && window.done;
      if (found >= 0 || (found === UNFINISHED && over && scanner.inWord)) {
        window.at = from;
        return oversized;
      }
      if (found === BROKEN || over) {
        const cause =
          found === BROKEN ? scanner.fault : 'The text ends in the middle of a value. It was cut off.';
        const issue = oversized
          ? wholeIssue(
              'limit',
              `${name} is over the limit of ${sizeText(most)}, and is never closed. ${cause}`,
            )
          : scanner.deepest > LIMITS.depth
            ? wholeIssue('limit', `${TOO_DEEP} ${cause}`)
            : wholeIssue('syntax', cause);
        throw new Damage(oversized ?? (yield* this.mark(start)), issue, start);
      }
      if (oversized) window.at = from;
      if (from === window.end) yield;
    }
  }
}
