import { wholeIssue } from '../../issue.js';
import {
  CLOSE_LIST,
  CLOSE_OBJECT,
  closes,
  COLON,
  COMMA,
  END,
  OPEN_OBJECT,
  opens,
  QUOTE,
} from '../../json/bytes.js';
import { quote } from '../../json/raw.js';
import { STRICT_HINT } from '../../json/syntax.js';
import { LIMITS, sizeText } from '../../limits.js';
import { Damage, type Cursor, type Mark } from '../scanning/next-token.js';
import type { Reading } from '../scanning/text-window.js';
import type { ReaderSettings } from './frame.js';
import type { FrameSink } from './frame-batches.js';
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
    // Unless that record starts with the same key: then this is the next one, without its brace.
    const { held } = this.sink;
    const before = held?.bytes.toString('latin1', held.start, Math.min(held.end, held.start + 1024));
    throw before?.replace(/^\{\s*/, '').startsWith(mark.excerpt.toString('latin1', 0, length)) &&
      before.startsWith('{')
      ? damage
      : this.withHeld(damage);
  }

  /** The same damage, starting at the held frame, which may be only a piece of a record. */
  withHeld(damage: Damage): Damage {
    return new Damage(this.sink.retract(damage.mark.excerpt) ?? damage.mark, damage.issue);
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
    window.at++;
    sink.release();
    for (let first = yield* cursor.next(), comma = false; ; comma = true) {
      if (first === COMMA || (first === CLOSE_LIST && comma && cursor.strict)) {
        const { mark, issue } = yield* cursor.unexpected('a record after the comma');
        if (first === CLOSE_LIST) issue.message += ` ${STRICT_HINT}`;
        sink.problem({ ...mark, excerpt: mark.excerpt.subarray(0, 1) }, issue);
      }
      if (first === CLOSE_LIST) break;
      if (first === END) throw yield* cursor.unexpected('a record or "]"');
      if (opens(first)) yield* this.record();
      else if (first !== COMMA) yield* this.scalarRecord();
      const follower = yield* cursor.next();
      if (follower === CLOSE_LIST) break;
      if (follower !== COMMA) throw yield* this.damageAfterRecord(first, follower, '"," or "]"');
      window.at++;
      this.plain.items();
      if (sink.full) yield;
      first = yield* cursor.next();
    }
    window.at++;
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
    const whole = opens(first)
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
