import * as B from '../../json/bytes.js';
import type { Syntax } from '../../json/syntax.js';
import { LIMITS } from '../../limits.js';
import { leavesListOpen } from '../records/damaged-text.js';
import type { TextWindow, Reading } from '../scanning/text-window.js';
import { LineProbe, type LineShape } from './line-shape.js';

/** `lines`: one record a line, with `objects` if they are no lists. `long`: the first line is too long to tell. `free`: anything else. */
export type Layout = { kind: 'lines'; indent: number; objects?: boolean } | { kind: 'free' | 'long' };

const OPENING_LINES = 32;
const OPENING_BYTES = 2 * LIMITS.recordBytes;
const FREE: Layout = { kind: 'free' };

interface Line {
  shape: Exclude<LineShape, 'blank'> | 'long';
  indent: number;
  first: number;
  last: number;
  comma: boolean;
  /** For an open line: whether it stops inside a list. */
  inList: boolean;
  /** For a broken line: whether it leaves a list open. */
  opensList?: boolean;
  /** Whether it looks like a comment, but is the end of a record. */
  tail: boolean;
}

/** Judges the layout from the opening lines, which stay in the window. */
export function* judgeLayout(window: TextWindow, syntax: Syntax): Reading<Layout> {
  if (syntax.linePrefix) return { kind: 'lines', indent: 0 };
  const opening = new OpeningLines(window, syntax);
  const first = yield* opening.next();
  if (!first) return FREE;
  if (first.shape === 'long') return { kind: 'long' };
  // A comment that is never closed is a broken line too.
  if (first.shape === 'whole')
    return (yield* opening.next()) || opening.inComment ? { kind: 'lines', indent: first.indent } : FREE;

  const rest: Line[] = [];
  for (let line; rest.length < OPENING_LINES && (line = yield* opening.next());) rest.push(line);
  if (rest.length === 0) return first.tail ? { kind: 'lines', indent: 0 } : FREE;
  const objects = rest.some((line) => line.shape === 'whole' && line.first === B.OPEN_OBJECT);
  // The first line is broken, but it opens a list, and its items follow.
  if (first.opensList && (rest[0]!.comma || rest[1]?.first === B.CLOSE_LIST)) return FREE;
  if (rest.every((line) => line.shape === 'whole')) {
    return continues(first, rest) ? FREE : { kind: 'lines', indent: rest[0]!.indent, objects };
  }
  // Several lines are not whole: the drop is spread over lines, or damaged in several places.
  const records = rest.map((line) => line.shape === 'whole' && line.indent === 0 && B.opens(line.first));
  if (rest.some((line, i) => records[i] && line.comma)) return FREE;
  // Inside an open value, a record could not follow a closing bracket without a comma, nor could one follow it.
  const proven = records.some(
    (isRecord, i) =>
      isRecord &&
      (first.shape !== 'open' || B.closes((rest[i - 1] ?? first).last) || B.opens(rest[i + 1]?.first)),
  );
  return proven ? { kind: 'lines', indent: 0, objects } : FREE;
}

/** Whether whole lines are the inside of what the first line opens, rather than records after a broken one. */
function continues(first: Line, rest: Line[]): boolean {
  if (first.shape !== 'open') return false;
  if (first.inList && rest.some((line) => line.comma)) return true;
  if (rest.length > 1) return false;
  const second = rest[0]!;
  const awaitsItem = first.inList && (first.last === B.COMMA || first.last === B.OPEN_LIST);
  return (
    second.indent > first.indent ||
    (awaitsItem && first.first === B.OPEN_LIST && second.first !== B.OPEN_LIST)
  );
}

/** Whether records start here, one a line: an unindented one, then another or nothing. */
export function* recordsResume(window: TextWindow, syntax: Syntax): Reading<boolean> {
  if (!B.opens(window.byte(window.at))) return false;
  const opening = new OpeningLines(window, syntax);
  const first = yield* opening.next();
  if (first?.shape !== 'whole' || first.comma) return false;
  return ((yield* opening.next())?.shape ?? 'whole') === 'whole';
}

/** Only a string can hold what starts a comment, so the rest of such a record has an odd number of quotes. */
function isTail(text: string): boolean {
  return /[}\]],?$/.test(text.trimEnd()) && text.replace(/\\./g, '').split('"').length % 2 === 0;
}

/** The lines ahead, without blank lines and comments. */
class OpeningLines {
  private readonly probe: LineProbe;
  private at: number;
  inComment = false;

  constructor(
    private readonly window: TextWindow,
    private readonly syntax: Syntax,
  ) {
    this.probe = new LineProbe(window, syntax);
    this.at = window.at;
  }

  *next(): Reading<Line | undefined> {
    const { window, probe } = this;
    while (this.at - window.at <= OPENING_BYTES) {
      yield* window.reach(this.at + 1);
      if (this.at >= window.end) return undefined;
      const from = this.at;
      const to = yield* window.awaitLineEnd(from, LIMITS.recordBytes);
      this.at = to + 1;
      if (to === Infinity)
        return {
          shape: 'long',
          indent: 0,
          first: B.END,
          last: B.END,
          comma: false,
          inList: false,
          tail: false,
        };
      const shape = probe.look(from, to);
      if (shape === 'blank') continue;
      const first = window.byte(probe.start);
      const text =
        first === B.SLASH || this.inComment ? window.slice(probe.start, to).toString('latin1') : '';
      const tail = !this.inComment && isTail(text);
      if (!tail && !this.syntax.strict && this.onlyComment(text)) continue;
      const { indent, last, comma } = probe;
      const opensList = shape === 'broken' && B.opens(first) && leavesListOpen(window.text(from, to));
      return { shape, indent, first, last, comma, inList: probe.scanner.inList, opensList, tail };
    }
    return undefined;
  }

  private onlyComment(text: string): boolean {
    if (!this.inComment && !text.startsWith('/*')) return text.startsWith('//');
    const close = text.indexOf('*/', this.inComment ? 0 : 2);
    this.inComment = close < 0;
    return close < 0 || text.slice(close + 2).trim() === '';
  }
}
