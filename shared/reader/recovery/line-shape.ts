import * as B from '../../json/bytes.js';
import { parse } from '../../json/parser.js';
import { ParseFailure, type Syntax } from '../../json/syntax.js';
import { separatorAt } from '../scanning/next-token.js';
import type { TextWindow } from '../scanning/text-window.js';
import { BROKEN, Scanner, UNFINISHED } from '../scanning/value-end.js';

/** `whole`: complete values and nothing else. `open`: sound so far, but a value goes on. */
export type LineShape = 'blank' | 'whole' | 'open' | 'broken';

/** Brackets that balance over more than this are no accident, and parsing it all at once would take much memory. */
const LONGEST_DEBRIS = 64 * 1024;
const STARTS_VALUE = /[{["'\d+\-.tfnuNI]/;

/** Looks at a line, and at the lines that continue it, without framing anything. */
export class LineProbe {
  readonly scanner: Scanner;

  /** Where the text starts, after `indent` bytes of white space. */
  start = 0;
  indent = 0;
  /** The last byte that is not white space. */
  last: number = B.END;
  /** Whether a comma stands before the first value or after the last. */
  comma = false;
  /** Where a broken line stops making sense. */
  brokenAt = 0;
  private openAt: number | undefined;
  private values = 0;
  /** An object that has been alone on its line so far. It is left to be parsed when it is converted. */
  private unchecked: [from: number, to: number] | undefined;
  private continued = false;

  constructor(
    private readonly window: TextWindow,
    private readonly syntax: Syntax,
  ) {
    this.scanner = new Scanner(syntax.strict);
  }

  /** Looks at the line from `from` to `to`. */
  look(from: number, to: number): LineShape {
    const { bytes, base } = this.window;
    this.values = 0;
    this.openAt = this.unchecked = undefined;
    this.comma = this.continued = false;
    this.indent = 0;
    this.start = from;
    for (
      let length;
      this.start < to && (length = separatorAt(bytes, this.start - base, to - base, this.syntax.strict));
    ) {
      if (length === 1 && bytes[this.start - base] !== B.RS) this.indent++;
      this.start += length;
    }
    return this.start >= to ? 'blank' : this.read(this.start, to);
  }

  /** Looks on from the end of an open line, `from`, to the end of the next. */
  lookOn(from: number, to: number): LineShape {
    const { bytes, base } = this.window;
    let first = from;
    while (first < to && bytes[first - base]! <= B.SPACE) first++;
    // Two values with no comma between them are not inside a third, which spares reading far ahead.
    if (first < to && B.closes(this.last) && B.opens(bytes[first - base]) && !this.scanner.inComment)
      return 'broken';
    this.continued = true;
    return this.read(from, to);
  }

  private read(from: number, to: number): LineShape {
    const { bytes, base } = this.window;
    const { scanner } = this;
    const { strict } = this.syntax;
    let last = to - 1;
    while (last >= from && bytes[last - base]! <= B.SPACE) last--;
    if (last >= from) this.last = bytes[last - base]!;

    let comma = false;
    for (let at = from; at < to;) {
      if (this.openAt === undefined) {
        const byte = bytes[at - base]!;
        const gap = byte === B.COMMA && !strict ? 1 : separatorAt(bytes, at - base, to - base, strict);
        if (gap > 0) {
          comma ||= byte === B.COMMA;
          at += gap;
          continue;
        }
        this.comma ||= comma && this.values === 0;
        comma = false;
        this.brokenAt = this.openAt = at;
        scanner.begin(byte);
      }
      const found = scanner.scan(bytes, at - base, to - base);
      if (found === UNFINISHED && !scanner.inWord)
        return scanner.inString && last >= from ? 'broken' : 'open';
      at = found === UNFINISHED ? to : base + found;
      if (found === BROKEN || at === this.openAt) return 'broken';
      if (!this.accept(this.openAt, at)) return 'broken';
      this.openAt = undefined;
    }
    this.comma ||= comma;
    return 'whole';
  }

  /** Anything but a lone object may be debris that happens to balance, so it is parsed. */
  private accept(from: number, to: number): boolean {
    const { unchecked } = this;
    const lone = this.values++ === 0 && !this.continued && this.window.byte(from) === B.OPEN_OBJECT;
    this.unchecked = lone ? [from, to] : undefined;
    return lone || (this.valid(from, to) && (!unchecked || this.valid(...unchecked)));
  }

  private valid(from: number, to: number): boolean {
    const { bytes, base } = this.window;
    // Most broken lines are plain text, and their first letter shows it.
    if (!STARTS_VALUE.test(String.fromCharCode(bytes[from - base]!))) return false;
    if (to - from > LONGEST_DEBRIS && B.opens(bytes[from - base])) return true;
    const value = parse(bytes, from - base, to - base, this.syntax);
    return (
      !(value instanceof ParseFailure) ||
      (value.code !== 'syntax' && (B.opens(bytes[from - base]) || bytes[from - base] === B.QUOTE))
    );
  }
}
