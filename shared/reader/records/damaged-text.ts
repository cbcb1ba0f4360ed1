import { wholeIssue } from '../../issue.js';
import { COMMA, SPACE } from '../../json/bytes.js';
import { Parser } from '../../json/parser.js';
import { ParseFailure } from '../../json/syntax.js';
import type { Cursor, Damage } from '../scanning/next-token.js';
import type { Reading } from '../scanning/text-window.js';
import type { FrameSink } from './frame-batches.js';

/** Parsing more than this, only to find a fault, would take much memory. */
const LONGEST_PARSED = 1024 * 1024;
/** Strings with what belongs before and after them, which a wrong quote earlier in the line does not turn inside out. */
const STRINGS =
  /(?<![^\s,:{[(])u?(?:"[^"\\]*(?:\\.[^"\\]*){0,1000}"|'[^'\\]*(?:\\.[^'\\]*){0,1000}')(?![^\s,:}\])])/g;

/**
 * Where the value at `start` stops being valid. What comes before that is plainly inside it. Undefined
 * if it does not, as far as can be seen.
 */
export function* faultIn({ window, syntax }: Cursor, start: number): Reading<number | undefined> {
  const parser = new Parser(syntax);
  // The parser does work for all the text that it is given, and most faults are near.
  for (let length = 1024; length <= LONGEST_PARSED; length *= 4) {
    yield* window.reach(start + length + 1);
    const to = Math.min(window.end, start + length);
    const parsed = parser.parseFirst(window.bytes, start - window.base, to - window.base);
    const at = parsed instanceof ParseFailure ? start + parsed.at : window.base + parser.position;
    // On the last line, the fault may be only that the text stops.
    if (window.lineEnd(at) < to) return at;
    if (to < start + length) return /[}\]]/.test(window.text(at, to)) ? at : undefined;
  }
  return undefined;
}

/** Counts the brackets of damaged text, to tell whether a list is open or was closed in it. */
export class BracketCount {
  /** The lowest that `open` has been, and where it first fell below zero. */
  least = 0;
  excessAt: number | undefined;

  /** Whether more braces were closed than opened, at some point. */
  leftObject = false;

  /** How many lists and objects are open at the start. */
  constructor(
    public open: number,
    private openObjects = 0,
  ) {}

  get balanced(): boolean {
    return this.open === 0 && this.least === 0;
  }

  /** Adds some of one line. */
  add(text: string, at: number): void {
    const bare = text.replace(STRINGS, (string) => ' '.repeat(string.length));
    for (const { 0: bracket, index } of bare.matchAll(/[[\]{}]/g)) {
      if (bracket === '{' || bracket === '}') {
        this.openObjects += bracket === '{' ? 1 : -1;
        this.leftObject ||= this.openObjects < 0;
        continue;
      }
      this.open += bracket === '[' ? 1 : -1;
      if (this.open < 0) this.excessAt ??= at + index;
      this.least = Math.min(this.least, this.open);
    }
  }
}

/** Whether a broken line has more `[` than `]`, and ends as a line inside a list does. */
export function leavesListOpen(line: string): boolean {
  const brackets = new BracketCount(0);
  if (/[[,{}]$/.test(line.trimEnd())) brackets.add(line, 0);
  return brackets.open > 0;
}

/** Where the text before `next` ends, without the white space and the comma that part them. */
export function endBefore({ window }: Cursor, next: number): number {
  let end = next;
  while (end > window.at && (window.byte(end - 1) <= SPACE || window.byte(end - 1) === COMMA)) end--;
  return end;
}

/** Makes one reject of the text from some damage up to `next`, and moves there. */
export function rejectUpTo(cursor: Cursor, sink: FrameSink, { mark, issue }: Damage, next: number): void {
  const { window, locator } = cursor;
  const end = endBefore(cursor, next);
  const until = locator.offsetOf(end);
  const { line } = locator.place((window.at = next));
  // Where only a comma or a bracket is missing, the damage has no text. Offsets are ids and must differ.
  const offset = Math.min(mark.offset, locator.offsetOf(next) - 1);
  if (offset < mark.offset && offset === sink.problemAt) return;
  const excerpt = mark.excerpt.subarray(0, mark.at === undefined ? undefined : Math.max(0, end - mark.at));
  const message = `${issue.message} Reading goes on at line ${line}.`;
  sink.problem({ ...mark, offset, excerpt }, wholeIssue(issue.code, message), until);
}
