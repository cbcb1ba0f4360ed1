import { CLOSE_OBJECT, COLON, COMMA, CR, END, OPEN_LIST, OPEN_OBJECT } from '../../json/bytes.js';
import { LIMITS } from '../../limits.js';
import {
  columnOf,
  indentOf,
  isOwnLine,
  leadAt,
  leadInLine,
  NO_LEAD,
  tokenBefore,
  type Lead,
} from '../scanning/line-starts.js';
import { continuesValue, findEnd, LEAD, peek, Survey } from '../scanning/look-ahead.js';
import type { Cursor, Damage } from '../scanning/next-token.js';
import type { Reading } from '../scanning/text-window.js';
import { BROKEN } from '../scanning/value-end.js';
import { BracketCount, faultIn } from './damaged-text.js';

const LONGEST_CHECKED_LINE = 64 * 1024;
const HEAD_BYTES = 128;
const FIRST_KEY = /^\{\s*(?:"[^"]*"|'[^']*'|[\w$]+)\s*:/;

/** What the lines of some damaged text have shown so far. */
interface Search {
  readonly brackets: BracketCount;
  /** Whether a line that is not indented further came after the fault, and was no item. */
  strayed: boolean;
  /** `inside`: all lines were indented further. `closed`: and then came a closing bracket, right under the item's start. */
  shape: 'first line' | 'inside' | 'closed' | 'other';
}

/**
 * Learns how the items of one list start their lines, so that after damage it can find the next one.
 * A line that starts as they do is only a guess, since a nested object may too. So it also takes the
 * indentation of the lines between, or the brackets of all that follows, to bear the guess out.
 */
export class ItemLines {
  /** The lead of the latest object or list. One that follows the list's own bracket has that of its line. */
  margin: Lead = NO_LEAD;
  /** Set where `margin` is that of some other item, which may be the key of an object that lost its brace. */
  private isMarginUnknown = false;
  private opener: number = OPEN_OBJECT;
  private start = -1;
  private startsLine = false;
  private firstKey: string | undefined;
  /** Whether items have been seen to share their lines. */
  private crowded: boolean | undefined;
  private survey: Survey | undefined;
  private readonly listIndent: number;
  private readonly depth: number;

  /** The reading position is at the list's opening bracket, which is not yet among the cursor's open ones. */
  constructor(private readonly cursor: Cursor) {
    const { window } = cursor;
    this.depth = cursor.open.length;
    this.listIndent = indentOf(leadInLine(window.bytes, window.at - window.base));
  }

  /** Notes the item at the reading position. Tells whether it is indented further than those before. */
  note(): boolean {
    const { window } = this.cursor;
    const first = window.byte((this.start = window.at));
    const lead = leadAt(window.bytes, window.at - window.base);
    const { margin } = this;
    this.startsLine = lead !== NO_LEAD;
    const opens = this.cursor.opens(first);
    if (margin === NO_LEAD || (opens ? this.isMarginUnknown : this.startsLine && !isOwnLine(margin))) {
      this.margin = this.startsLine ? lead : leadInLine(window.bytes, window.at - window.base);
      this.isMarginUnknown = !opens;
    } else if (!opens || !this.startsLine) return false;
    else if (isOwnLine(margin) && indentOf(lead) > columnOf(margin)) return true;
    else this.margin = lead;
    if (opens) this.opener = first;
    return false;
  }

  /** Whether the item just noted, which is balanced up to `end`, stands as an item does. */
  *isSound(end: number, isDeeper: boolean): Reading<boolean> {
    const { window } = this.cursor;
    const lead = leadAt(window.bytes, this.start - window.base);
    this.firstKey ??= firstKeyOf(window.text(this.start, Math.min(end, this.start + HEAD_BYTES)));
    if (isDeeper) {
      if (this.cursor.mayLookAhead && (yield* this.surveyor().judge(this.start)) === 'misfits') return false;
      this.margin = lead;
    }
    if (!isOwnLine(lead) || this.crowded) {
      yield* window.reach(end + 1);
      const isLast = window.byte(end) !== COMMA && window.byte(end) > CR;
      return !(isLast && window.lineEnd(this.start) < end) || (yield* this.parses(end));
    }
    const lineEnd = yield* window.awaitReadableLineEnd(end, LONGEST_CHECKED_LINE);
    const rest = window.text(end, lineEnd === Infinity ? end + HEAD_BYTES : lineEnd);
    const isAlone = /^\s*(?:,\s*)?$/.test(rest);
    const isFollowed = firstKeyOf(rest.replace(/^\s*,\s*/, '')) === this.firstKey && this.firstKey !== '';
    const isCrowded = lineEnd === Infinity || (isFollowed && this.crowded === undefined);
    if (!isAlone && !isCrowded && !((yield* this.fitsLine(end, lineEnd)) && (yield* this.parses(end))))
      return false;
    this.crowded = isFollowed || isCrowded;
    return true;
  }

  private *parses(end: number): Reading<boolean> {
    return ((yield* faultIn(this.cursor, this.start)) ?? end) >= end;
  }

  /** After a stray quote, a piece of a record can balance. The rest of its line then does not. */
  private *fitsLine(from: number, to: number): Reading<boolean> {
    const { window, scanner, syntax, open } = this.cursor;
    scanner.beginInside(open);
    const found = scanner.scan(window.bytes, from - window.base, to - window.base);
    if (found >= 0) return !continuesValue(yield* peek(this.cursor, window.base + found));
    return found !== BROKEN && (!scanner.inString || syntax.lineBreaks);
  }

  /**
   * Where the next item starts, or else the list's closing bracket, after damage that shows at `fault`.
   * It searches from the reading position, and moves nothing.
   */
  *findNext(fault: number): Reading<number | undefined> {
    const { cursor } = this;
    const { window } = cursor;
    if (this.margin === NO_LEAD || !cursor.mayLookAhead) return undefined;
    const open = cursor.open.slice(this.depth + 1);
    const objects = open.filter((closer) => closer === CLOSE_OBJECT).length;
    const brackets = new BracketCount(open.length - objects, objects + Number(this.isMarginUnknown));
    const search: Search = { brackets, strayed: false, shape: 'first line' };
    let from = window.at;
    let found: number | undefined;
    // Past the end of the list or its envelope, the next one's items would be taken for these.
    const mayBeOutside = (): boolean => search.strayed && (brackets.least < 0 || brackets.leftObject);
    while (found === undefined && !mayBeOutside() && cursor.mayLookAhead) {
      const to = yield* window.awaitReadableLineEnd(from, window.at + LIMITS.recordBytes - from);
      if (to === Infinity) break;
      found = yield* this.searchLine(search, from, to, fault);
      cursor.lookedAt(from, to);
      yield* window.reach((from = to + 1));
      if (to >= window.end) break;
    }
    // The damaged item may have been the last, with the list's bracket on its line.
    const { excessAt } = brackets;
    if (found !== undefined || excessAt === undefined || !this.startsLine) return found;
    return (yield* this.newSurvey().judge(excessAt)) === 'fits' ? excessAt : undefined;
  }

  /** The same for damage that was thrown, which leaves the reading position at the start of a value that it cannot delimit. */
  *findNextAfter({ inValue }: Damage): Reading<number | undefined> {
    const { at } = this.cursor.window;
    const fault = inValue === undefined ? at : inValue === at ? yield* faultIn(this.cursor, at) : undefined;
    return fault === undefined ? undefined : yield* this.findNext(fault);
  }

  private *searchLine(search: Search, from: number, to: number, fault: number): Reading<number | undefined> {
    const { window } = this.cursor;
    const { brackets } = search;
    const text = window.text(from, to);
    const indent = text.search(/[^\t ]/);
    if (indent < 0) return undefined;
    const head = from + indent;
    const headLead = head > this.start ? leadAt(window.bytes, head - window.base) : NO_LEAD;
    if (
      headLead === NO_LEAD ||
      (indentOf(headLead) > indentOf(this.margin) && !this.mayStart(search, headLead, head))
    ) {
      if (headLead !== NO_LEAD)
        search.shape = search.shape === 'first line' || search.shape === 'inside' ? 'inside' : 'other';
      brackets.add(text, from);
      return undefined;
    }

    const listEnd = /^[\t ]*(?:\}[\t ]*)?(?=[\])])/.exec(text)?.[0].length;
    if (
      listEnd !== undefined &&
      from + listEnd >= fault &&
      (yield* this.endsList(search, from + listEnd, headLead))
    )
      return from + listEnd;

    const lead = LEAD.exec(text)![0];
    const at = from + lead.length;
    if (/[}\])]/.test(lead))
      search.shape =
        search.shape === 'inside' && indentOf(headLead) === indentOf(this.margin) ? 'closed' : 'other';
    brackets.add(lead, from);
    if (at === to) return undefined;
    if (at >= fault && (yield* this.startsItem(search, at))) return at;
    search.strayed ||= at >= fault;
    search.shape = 'other';
    brackets.add(text.slice(lead.length), at);
    return undefined;
  }

  /** Whether an item would stand so: under the one before, or anywhere on the line after one that shares the list's line. */
  private mayStart({ shape }: Search, lead: Lead, at: number): boolean {
    const byte = this.cursor.window.byte(at);
    const isSecond = shape === 'first line' && !this.startsLine && !isOwnLine(this.margin);
    return lead !== NO_LEAD && byte === this.opener && (isSecond || this.isAtMargin(lead));
  }

  private isAtMargin(lead: Lead): boolean {
    if (this.isMarginUnknown && indentOf(lead) < indentOf(this.margin)) return true;
    return indentOf(lead) === indentOf(this.margin) || columnOf(lead) === columnOf(this.margin);
  }

  private *endsList({ brackets, strayed }: Search, at: number, lead: Lead): Reading<boolean> {
    if (brackets.open > brackets.least && (strayed || brackets.least < 0)) return false;
    const verdict = yield* this.newSurvey().judge(at);
    return (
      verdict === 'fits' ||
      (verdict === 'unknown' && indentOf(lead) < indentOf(this.margin) && indentOf(lead) === this.listIndent)
    );
  }

  private *startsItem(search: Search, at: number): Reading<boolean> {
    const { cursor } = this;
    const { window } = cursor;
    const { brackets, strayed, shape } = search;
    const { balanced } = brackets;
    const lead = leadAt(window.bytes, at - window.base);
    const before = window.bytes[tokenBefore(window.bytes, at - window.base)];
    if (!this.mayStart(search, lead, at) || before === OPEN_LIST || before === COLON) return false;
    // Another list may have begun, and its items are not ours.
    if (strayed ? !balanced : brackets.least < 0 && brackets.open > brackets.least) return false;
    if (shape === 'closed' && balanced) return true;

    yield* window.reach(at + HEAD_BYTES);
    const key = firstKeyOf(window.text(at, at + HEAD_BYTES));
    const damagedKey =
      window.at === this.start
        ? firstKeyOf(window.text(this.start, Math.min(at, this.start + HEAD_BYTES)))
        : '';
    const isAlike = key !== '' && (key === this.firstKey || key === damagedKey);
    if (!isAlike) {
      const end = yield* findEnd(cursor, at);
      const follower = end === undefined ? END : yield* peek(cursor, end);
      if (follower !== COMMA && follower !== cursor.open[this.depth]) return false;
    }
    // An earlier survey may have passed over this place as damage, and so says nothing of a list that is open here.
    const verdict = yield* (brackets.open > 0 ? this.newSurvey() : this.surveyor()).judge(at);
    if (verdict === 'fits' || verdict === 'misfits') return verdict === 'fits';
    const isInList = cursor.open.slice(0, this.depth).some((closer) => closer !== CLOSE_OBJECT);
    const isNotInner = balanced || verdict === 'far';
    const isNotOuter =
      indentOf(lead) > this.listIndent || (balanced && isAlike) || (this.startsLine && !isInList);
    return isNotInner && isNotOuter;
  }

  private surveyor(): Survey {
    return (this.survey ??= this.newSurvey());
  }

  private newSurvey(): Survey {
    const closers = this.cursor.open.slice(0, this.depth + 1);
    return new Survey(
      this.cursor,
      closers,
      (lead, byte) =>
        lead !== NO_LEAD &&
        (byte === closers.at(-1)
          ? indentOf(lead) < indentOf(this.margin) ||
            (indentOf(lead) === indentOf(this.margin) && byte !== this.opener + 2)
          : byte === this.opener && this.isAtMargin(lead)),
    );
  }
}

/** An object's brace and first key, without white space, or `''`. */
function firstKeyOf(text: string): string {
  return FIRST_KEY.exec(text)?.[0].replace(/\s/g, '') ?? '';
}
