import { wholeIssue } from '../../issue.js';
import { CLOSE_OBJECT, closes, COLON, COMMA, END, OPEN_OBJECT, QUOTE } from '../../json/bytes.js';
import { quote } from '../../json/raw.js';
import { STRICT_HINT } from '../../json/syntax.js';
import { LIMITS, sizeText } from '../../limits.js';
import { findEnd } from '../scanning/look-ahead.js';
import { Damage, type Cursor, type Mark } from '../scanning/next-token.js';
import type { Reading } from '../scanning/text-window.js';
import { closerOf, UNPAIRED } from '../scanning/value-end.js';
import { endBefore, faultIn, rejectUpTo } from './damaged-text.js';
import type { Frame, ReaderSettings } from './frame.js';
import type { FrameSink } from './frame-batches.js';
import { ItemLines } from './item-lines.js';
import { PlainRecords } from './whole-objects.js';

/** Frames records, alone or in a list, taking care that none is a fragment. */
export class RecordWalker {
  private readonly plain: PlainRecords;

  constructor(
    private readonly cursor: Cursor,
    private readonly sink: FrameSink,
    settings: ReaderSettings,
  ) {
    this.plain = new PlainRecords(cursor, sink, settings);
  }

  /** A key where a record should be shows that the record before it was closed too early. */
  refuseKey(mark: Mark, length: number): void {
    if (!/^\s*:/.test(mark.excerpt.toString('latin1', length, length + 64))) return;
    const damage = new Damage(
      mark,
      wholeIssue('syntax', 'Expected a record, found a key. A bracket is missing, or one too many.'),
    );
    const { held } = this.sink;
    throw held && isWhole(held, mark.excerpt.toString('latin1', 0, length)) ? damage : this.withHeld(damage);
  }

  /** The same damage, starting at the held frame, which may be only a piece of a record. */
  withHeld(damage: Damage): Damage {
    return new Damage(this.sink.retract(damage.mark) ?? damage.mark, damage.issue);
  }

  *record(key?: string): Reading {
    const { cursor } = this;
    const start = cursor.window.at;
    const oversized = yield* cursor.skipValue(LIMITS.recordBytes, 'The record');
    if (oversized) this.tooBig(oversized);
    else this.sink.record(start, cursor.window.at, key);
  }

  tooBig(mark: Mark): void {
    const list = /"([^"\\.[\]*]+)"\s*:\s*\[/.exec(mark.excerpt.toString())?.[1];
    const remedy =
      mark.excerpt[0] === OPEN_OBJECT
        ? `If it is an envelope, give the feed the path of its records${list ? `, which may end in ${quote(list)},` : ''} as \`records\`.`
        : 'Ask for it in smaller pieces.';
    this.sink.problem(
      mark,
      wholeIssue('limit', `The record is over the limit of ${sizeText(LIMITS.recordBytes)}. ${remedy}`),
    );
  }

  *list(): Reading {
    const { cursor, sink } = this;
    const { window } = cursor;
    const lines = new ItemLines(cursor);
    const closer = closerOf(window.byte(window.at++));
    cursor.open.push(closer);
    sink.release();
    for (let afterComma = false; ;) {
      if (sink.full) yield;
      const first = yield* cursor.next();
      if (first === COMMA || (first === closer && afterComma && cursor.strict)) {
        const { mark, issue } = yield* cursor.unexpected('a record after the comma');
        if (first === closer) issue.message += ` ${STRICT_HINT}`;
        sink.problem({ ...mark, excerpt: mark.excerpt.subarray(0, 1) }, issue);
      }
      if (first === closer) break;
      if (first === END) throw yield* cursor.unexpected('a record or "]"');
      afterComma = first === COMMA || (yield* this.item(first, closer, lines));
      if (!afterComma) continue;
      window.at++;
      this.plain.items(lines.margin);
    }
    window.at++;
    cursor.open.pop();
  }

  /** Frames an item, and tells whether it stopped at a comma. If not, it stopped at the next item or the list's end. */
  private *item(first: number, closer: number, lines: ItemLines): Reading<boolean> {
    const { cursor, sink } = this;
    const { window } = cursor;
    const start = window.at;
    const isDeeper = lines.note();
    const opens = cursor.opens(first);
    const end = opens ? yield* findEnd(cursor, start) : undefined;
    const isSound = opens ? end !== undefined && (yield* lines.isSound(end, isDeeper)) : true;
    if (!isSound && (yield* this.passDamagedItem(end, lines))) return false;
    try {
      if (end !== undefined) sink.record(start, (window.at = end));
      else yield* opens ? this.record() : this.scalarRecord();
      const follower = yield* cursor.next();
      if (follower === COMMA || follower === closer) return follower === COMMA;
      throw yield* this.damageAfterRecord(first, follower, '"," or "]"');
    } catch (damage) {
      // An object or list that cannot be delimited has been tried already.
      if (!(damage instanceof Damage) || (opens && end === undefined)) throw damage;
      const next = yield* lines.findNextAfter(damage);
      if (next === undefined) throw damage;
      rejectUpTo(cursor, sink, damage, next);
      return false;
    }
  }

  /** Makes one reject of the text up to the next item, if that can be found. */
  private *passDamagedItem(end: number | undefined, lines: ItemLines): Reading<boolean> {
    const { cursor, sink } = this;
    const { window } = cursor;
    const start = window.at;
    const fault = (yield* faultIn(cursor, start)) ?? end;
    const next = fault === undefined ? undefined : yield* lines.findNext(fault);
    if (next === undefined) return false;
    if (fault !== end) {
      // It cannot be parsed, and the parser will say where and why.
      sink.record(start, endBefore(cursor, next));
      sink.release();
      window.at = next;
    } else {
      const issue = wholeIssue('syntax', `This is only a piece of a record. ${UNPAIRED}`);
      rejectUpTo(cursor, sink, new Damage(yield* cursor.mark(), issue), next);
    }
    return true;
  }

  private *scalarRecord(): Reading {
    const { cursor } = this;
    const start = cursor.window.at;
    const oversized = yield* cursor.skipValue(LIMITS.recordBytes, 'The record');
    if (oversized) return this.tooBig(oversized);
    const { at } = cursor.window;
    if (cursor.window.byte(at) !== COMMA) this.refuseKey(yield* cursor.mark(start), at - start);
    this.sink.record(start, at);
  }

  /** The record before stands only if nothing suggests that there was more of it, or more around it. */
  private *damageAfterRecord(first: number, follower: number, expected: string): Reading<Damage> {
    const damage = yield* this.cursor.unexpected(expected);
    const whole = this.cursor.opens(first)
      ? follower !== CLOSE_OBJECT && follower !== QUOTE && follower !== COLON
      : first === QUOTE && follower === END;
    return whole ? damage : this.withHeld(damage);
  }

  /** A record that is an object's member. */
  *member(first: number, key?: string): Reading {
    if (this.sink.full) yield;
    yield* this.record(key);
    const follower = yield* this.cursor.next();
    if (follower !== COMMA && !closes(follower))
      throw yield* this.damageAfterRecord(first, follower, '"," or "}"');
  }
}

/** Whether a record is whole although `key` comes after it. That is then the next one, without its brace. */
function isWhole({ bytes, start, end, column }: Frame, key: string): boolean {
  const head = bytes.toString('latin1', start, Math.min(end, start + 1024));
  if (!head.startsWith('{')) return false;
  if (head.slice(1).trimStart().startsWith(key)) return true;
  // Or it is indented, and closes right under its start, or under the start of that line.
  const inner = /^\{[\r\n]+([\t ]+)/.exec(head)?.[1]?.length ?? 0;
  const last = /[\r\n]([\t ]*)\}$/.exec(bytes.toString('latin1', Math.max(start, end - 256), end))?.[1];
  return last !== undefined && last.length < inner && last.length < column;
}
