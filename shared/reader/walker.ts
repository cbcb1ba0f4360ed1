import { wholeIssue } from '../issue.js';
import {
  CLOSE_LIST,
  CLOSE_OBJECT,
  closes,
  COLON,
  COMMA,
  END,
  OPEN_LIST,
  OPEN_OBJECT,
  opens,
  QUOTE,
} from '../json/bytes.js';
import { parse } from '../json/parser.js';
import { quote, quoteAll, RawObject } from '../json/raw.js';
import { ParseFailure, STRICT_HINT } from '../json/syntax.js';
import { LIMITS, sizeText } from '../limits.js';
import { Damage, type Cursor, type Mark } from './cursor.js';
import { EnvelopeText } from './envelope-text.js';
import type { FrameSink } from './frame-sink.js';
import type { Envelope, ReaderSettings, RecordsPath } from './frame.js';
import type { Reading } from './input.js';

const NO_BYTES = Buffer.alloc(0);
const LISTED_KEYS = 12;

/** A member's key, or its position in a list. */
interface Member {
  name: string;
  /** The key as written. */
  written: Buffer | undefined;
}

/** Finds the records in top-level values. Throws `Damage` where it loses the structure. */
export class Walker {
  constructor(
    private readonly cursor: Cursor,
    private readonly sink: FrameSink,
    private readonly settings: ReaderSettings,
  ) {}

  /** Reads the next top-level value, if there is one. */
  *topLevelValue(): Reading<boolean> {
    const { cursor, sink } = this;
    let first: number;
    while ((first = yield* cursor.next(true)) === COMMA && !cursor.strict) cursor.input.at++;
    if (first === END) return false;
    if (closes(first) || first === COLON) throw this.withHeld(yield* cursor.unexpected('a value'));
    try {
      if (this.settings.surroundings !== 'document' || (yield* this.holdDocument()))
        yield* this.recordsOf(first);
    } finally {
      sink.envelope = undefined;
    }
    return true;
  }

  private *recordsOf(first: number): Reading {
    const { records } = this.settings;
    if (!opens(first)) yield* this.topLevelScalar();
    else if (typeof records === 'object') yield* this.envelope(records);
    else if (records === 'items' && first === OPEN_LIST) yield* this.recordList();
    else yield* this.record();
  }

  /** A stray word or a key here means that the text is not a sequence of values at all. */
  private *topLevelScalar(): Reading {
    const { cursor, sink, settings } = this;
    const start = cursor.input.at;
    const oversized = yield* cursor.skipValue(LIMITS.recordBytes, 'The record');
    if (oversized) return this.tooBig(oversized);
    const { bytes, base, at } = cursor.input;
    const value = parse(bytes, start - base, at - base, settings.syntax);
    const mark = yield* cursor.mark(start);
    if (value instanceof ParseFailure && value.code === 'syntax') {
      const damage = new Damage(mark, wholeIssue('syntax', value.message));
      const { held } = sink;
      throw held?.line === mark.line && !opens(held.bytes[held.start]) ? this.withHeld(damage) : damage;
    }
    this.refuseKey(mark, at - start);
    if (typeof settings.records !== 'object') return sink.record(start, at);
    mark.excerpt = mark.excerpt.subarray(0, at - start);
    this.lacksPath(mark, settings.records, []);
  }

  /** A key where a record should be shows that the record before it was closed too early. */
  private refuseKey(mark: Mark, length: number): void {
    if (!/^\s*:/.test(mark.excerpt.toString('latin1', length, length + 64))) return;
    throw this.withHeld(
      new Damage(
        mark,
        wholeIssue('syntax', 'Expected a record, found a key. A bracket is missing, or one too many.'),
      ),
    );
  }

  /** The same damage, starting at the held frame, which may be only a piece of a record. */
  private withHeld(damage: Damage): Damage {
    return new Damage(this.sink.retract(damage.mark.excerpt) ?? damage.mark, damage.issue);
  }

  private *record(key?: string): Reading {
    const { cursor } = this;
    const start = cursor.input.at;
    const oversized = yield* cursor.skipValue(LIMITS.recordBytes, 'The record');
    if (oversized) this.tooBig(oversized);
    else this.sink.record(start, cursor.input.at, key);
  }

  private tooBig(mark: Mark): void {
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

  private *recordList(): Reading {
    const { cursor, sink } = this;
    const { input } = cursor;
    input.at++;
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
      const follower = input.byte(input.at) === COMMA ? COMMA : yield* cursor.next();
      if (follower === CLOSE_LIST) break;
      if (follower !== COMMA) throw yield* this.damageAfterRecord(first, follower, '"," or "]"');
      input.at++;
      first = input.byte(input.at) === OPEN_OBJECT ? OPEN_OBJECT : yield* cursor.next();
    }
    input.at++;
  }

  private *scalarRecord(): Reading {
    const { cursor } = this;
    const start = cursor.input.at;
    const oversized = yield* cursor.skipValue(LIMITS.recordBytes, 'The record');
    if (oversized) return this.tooBig(oversized);
    const { at } = cursor.input;
    if (cursor.input.byte(at) !== COMMA) this.refuseKey(yield* cursor.mark(start), at - start);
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

  /** Visits each member of the object or list at the reading position, with the position at its value. */
  private *members(visit: (member: Member, first: number) => Reading): Reading {
    const { cursor } = this;
    const { input } = cursor;
    const closer = input.byte(input.at++) === OPEN_LIST ? CLOSE_LIST : CLOSE_OBJECT;
    for (let position = 0; ; position++) {
      const next = yield* cursor.next();
      if (next === closer && (position === 0 || !cursor.strict)) break;
      if (next === END) throw yield* cursor.unexpected(closer === CLOSE_LIST ? 'a value' : 'a key');
      const member =
        closer === CLOSE_LIST ? { name: String(position), written: undefined } : yield* this.key();
      const first = yield* cursor.next();
      if (first === END) throw yield* cursor.unexpected('a value');
      yield* visit(member, first);
      const follower = yield* cursor.next();
      if (follower === closer) break;
      if (follower !== COMMA) throw yield* cursor.unexpected(`"," or "${String.fromCharCode(closer)}"`);
      input.at++;
    }
    input.at++;
  }

  private *key(): Reading<Member> {
    const { cursor, settings } = this;
    const start = cursor.input.at;
    const oversized = yield* cursor.skipValue(LIMITS.envelopeBytes, 'A key');
    if (oversized)
      throw new Damage(
        oversized,
        wholeIssue('limit', `A key is over the limit of ${sizeText(LIMITS.envelopeBytes)}.`),
      );
    const written = cursor.input.slice(start, cursor.input.at);
    const text =
      written[0] === QUOTE ? written : Buffer.concat([Buffer.from('{'), written, Buffer.from(':0}')]);
    const name = parse(text, 0, text.length, settings.syntax);
    if (name instanceof ParseFailure)
      throw new Damage(yield* cursor.mark(start), wholeIssue(name.code, name.message));
    if ((yield* cursor.next()) !== COLON) throw yield* cursor.unexpected('":" after the key');
    cursor.input.at++;
    return { name: name instanceof RawObject ? name.keys[0]! : (name as string), written };
  }

  private *envelope(path: RecordsPath): Reading {
    const { cursor, sink, settings } = this;
    const start = cursor.input.at;
    const mark = yield* cursor.mark();
    const text = new EnvelopeText();
    const envelope: Envelope | undefined =
      settings.surroundings === 'envelope'
        ? { id: mark.offset, bytes: NO_BYTES, problem: 'It is damaged.' }
        : undefined;
    sink.envelope = envelope ?? sink.envelope;
    sink.release();
    try {
      const found = yield* this.descend(path, 0, undefined, text);
      const problem = text.problem(settings.syntax);
      if (envelope) envelope.problem = problem?.message;
      mark.excerpt = mark.excerpt.subarray(0, cursor.input.at - start);
      if (!found) this.lacksPath(mark, path, text.keys);
      // Offsets are ids and must rise, so this reject takes that of the closing bracket.
      else if (problem)
        sink.problem({ ...mark, offset: cursor.locator.offsetOf(cursor.input.at - 1) }, problem);
    } finally {
      if (envelope) envelope.bytes = text.bytes();
    }
  }

  /** Follows the path from the value at the reading position, and tells whether it led to the records. */
  private *descend(
    path: RecordsPath,
    level: number,
    key: Buffer | undefined,
    text: EnvelopeText,
  ): Reading<boolean> {
    const { cursor } = this;
    const first = cursor.input.byte(cursor.input.at);
    if (level === path.keys.length && (opens(first) || (!path.keyed && first !== 0x6e))) {
      text.records(key);
      yield* this.recordsAt(first, path.keyed);
      return true;
    }
    if (!opens(first)) return yield* this.envelopeField(key, text);

    let found = false;
    const visit = function* (this: Walker, { name, written }: Member): Reading {
      if (level === 0 && written && text.keys.length < LISTED_KEYS) text.keys.push(name);
      if (name !== path.keys[level]) yield* this.envelopeField(written, text);
      else if (yield* this.descend(path, level + 1, written, text)) found = true;
    };
    text.open(key, first === OPEN_LIST);
    yield* this.members(visit.bind(this));
    text.close();
    return found;
  }

  private *recordsAt(first: number, keyed: boolean): Reading {
    if (keyed) yield* this.members(({ name }, start) => this.memberRecord(start, name));
    else if (first === OPEN_LIST) yield* this.recordList();
    else yield* this.memberRecord(first);
  }

  private *memberRecord(first: number, key?: string): Reading {
    yield* this.record(key);
    const follower = yield* this.cursor.next();
    if (follower !== COMMA && !closes(follower))
      throw yield* this.damageAfterRecord(first, follower, '"," or "}"');
  }

  private *envelopeField(key: Buffer | undefined, text: EnvelopeText): Reading<false> {
    const { cursor } = this;
    const start = cursor.input.at;
    const oversized = yield* cursor.skipValue(LIMITS.envelopeBytes, 'The envelope, records aside,');
    const { at } = cursor.input;
    // A number at the very end may have lost digits.
    if (cursor.input.byte(at) !== END || !cursor.scanner.inWord)
      text.field(key, oversized ? undefined : cursor.input.slice(start, at));
    return false;
  }

  private lacksPath(mark: Mark, path: RecordsPath, keys: string[]): void {
    const found = keys.length > 0 ? `an object with ${quoteAll(keys)}` : 'none';
    const message = `Expected an envelope with records at ${quote(path.text)}, found ${found}. If the drop is right, correct the feed's \`records\`.`;
    this.sink.problem(mark, wholeIssue('envelope', message));
  }

  /** References point anywhere in the top-level value, so it is read whole first. Tells whether it fits. */
  private *holdDocument(): Reading<boolean> {
    const { cursor, sink } = this;
    const { input } = cursor;
    const start = input.at;
    const name = 'A document with references';
    let envelope: Omit<Envelope, 'id'>;
    try {
      const oversized = yield* cursor.skipValue(LIMITS.documentBytes, name);
      if (oversized) {
        const message = `${name} is over the limit of ${sizeText(LIMITS.documentBytes)}. Ask for smaller documents.`;
        sink.problem(oversized, wholeIssue('limit', message));
        return false;
      }
      envelope = { bytes: input.slice(start, input.at), problem: undefined };
    } catch (damage) {
      if (!(damage instanceof Damage) || damage.issue.code === 'limit') throw damage;
      envelope = { bytes: NO_BYTES, problem: damage.issue.message };
    }
    input.at = start;
    sink.envelope = { id: cursor.locator.offsetOf(start), ...envelope };
    return true;
  }
}
