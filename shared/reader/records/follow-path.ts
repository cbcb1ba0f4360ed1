import { wholeIssue } from '../../issue.js';
import {
  CLOSE_LIST,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  END,
  OPEN_LIST,
  OPEN_OBJECT,
  opens,
  QUOTE,
} from '../../json/bytes.js';
import { parse } from '../../json/parser.js';
import { quote, quoteAll, RawObject } from '../../json/raw.js';
import { ParseFailure } from '../../json/syntax.js';
import { LIMITS, sizeText } from '../../limits.js';
import { Damage, type Cursor, type Mark } from '../scanning/next-token.js';
import type { Reading } from '../scanning/text-window.js';
import { EnvelopeText } from './envelope-text.js';
import type { Envelope, ReaderSettings, RecordsPath } from './frame.js';
import type { FrameSink } from './frame-batches.js';
import type { RecordWalker } from './record-lists.js';

const LISTED_KEYS = 12;

/** A member's key, or its position in a list. */
interface Member {
  name: string;
  /** The key as written. */
  written: Buffer | undefined;
}

/** Follows a path through an envelope to its records, and keeps the rest of it. */
export class EnvelopeWalker {
  constructor(
    private readonly cursor: Cursor,
    private readonly sink: FrameSink,
    private readonly settings: ReaderSettings,
    private readonly records: RecordWalker,
  ) {}

  *read(path: RecordsPath): Reading {
    const { cursor, sink, settings } = this;
    const start = cursor.window.at;
    const mark = yield* cursor.mark();
    const text = new EnvelopeText();
    const envelope: Envelope | undefined =
      settings.surroundings === 'envelope'
        ? { id: mark.offset, bytes: Buffer.alloc(0), problem: 'It is damaged.' }
        : undefined;
    sink.envelope = envelope ?? sink.envelope;
    sink.release();
    try {
      const found = yield* this.descend(path, 0, undefined, text);
      const problem = text.problem(settings.syntax);
      if (envelope) envelope.problem = problem?.message;
      mark.excerpt = mark.excerpt.subarray(0, cursor.window.at - start);
      if (!found) this.lacksPath(mark, path, text.keys);
      // Offsets are ids and must rise, so this reject takes that of the closing bracket.
      else if (problem)
        sink.problem({ ...mark, offset: cursor.locator.offsetOf(cursor.window.at - 1) }, problem);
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
    const first = cursor.window.byte(cursor.window.at);
    const arrived = level === path.keys.length;
    // Null, whose first letter this is, holds no records.
    if (arrived && (path.keyed ? first === OPEN_OBJECT : first !== 0x6e)) {
      text.records(key);
      yield* this.recordsAt(first, path.keyed);
      return true;
    }
    if (!opens(first)) return yield* this.envelopeField(key, text);

    // Some languages write an empty object as `[]`. The items of any other list have no keys.
    let found = arrived;
    text.open(key, first === OPEN_LIST);
    for (let position = 0, member; (member = yield* this.nextMember(first, position)); position++) {
      const { name, written } = member;
      if (level === 0 && written && text.keys.length < LISTED_KEYS) text.keys.push(name);
      if (arrived) found = false;
      if (name !== path.keys[level]) yield* this.envelopeField(written, text);
      else if (yield* this.descend(path, level + 1, written, text)) found = true;
    }
    text.close();
    return found;
  }

  private *recordsAt(first: number, keyed: boolean): Reading {
    if (!keyed) return yield* first === OPEN_LIST ? this.records.list() : this.records.member(first);
    const { window } = this.cursor;
    for (let position = 0, member; (member = yield* this.nextMember(first, position)); position++) {
      yield* this.records.member(window.byte(window.at), member.name);
    }
  }

  private *envelopeField(key: Buffer | undefined, text: EnvelopeText): Reading<false> {
    const { cursor } = this;
    const start = cursor.window.at;
    const oversized = yield* cursor.skipValue(LIMITS.envelopeBytes, 'The envelope, records aside,');
    const { at } = cursor.window;
    // A number at the very end may have lost digits.
    if (cursor.window.byte(at) !== END || !cursor.scanner.inWord)
      text.field(key, oversized ? undefined : cursor.window.slice(start, at));
    return false;
  }

  lacksPath(mark: Mark, path: RecordsPath, keys: string[]): void {
    const found = keys.length > 0 ? `an object with ${quoteAll(keys)}` : 'none';
    const message = `Expected an envelope with records at ${quote(path.text)}, found ${found}. If the drop is right, correct the feed's \`records\`.`;
    this.sink.problem(mark, wholeIssue('envelope', message));
  }

  /**
   * Moves from the `opener` of an object or list, or from the end of a member, to the value of the
   * member at `position`. If there is none, it moves past the closing bracket.
   */
  private *nextMember(opener: number, position: number): Reading<Member | undefined> {
    const { cursor } = this;
    const { window } = cursor;
    const closer = opener === OPEN_LIST ? CLOSE_LIST : CLOSE_OBJECT;
    let next = position === 0 ? COMMA : yield* cursor.next();
    if (next === COMMA) {
      window.at++;
      next = yield* cursor.next();
      if (next !== closer || (position > 0 && cursor.strict)) {
        if (next === END) throw yield* cursor.unexpected(closer === CLOSE_LIST ? 'a value' : 'a key');
        const member =
          closer === CLOSE_LIST ? { name: String(position), written: undefined } : yield* this.key();
        if ((yield* cursor.next()) === END) throw yield* cursor.unexpected('a value');
        return member;
      }
    }
    if (next !== closer) throw yield* cursor.unexpected(`"," or "${String.fromCharCode(closer)}"`);
    window.at++;
    return undefined;
  }

  private *key(): Reading<Member> {
    const { cursor, settings } = this;
    const start = cursor.window.at;
    const oversized = yield* cursor.skipValue(LIMITS.envelopeBytes, 'A key');
    if (oversized)
      throw new Damage(
        oversized,
        wholeIssue('limit', `A key is over the limit of ${sizeText(LIMITS.envelopeBytes)}.`),
      );
    const written = cursor.window.slice(start, cursor.window.at);
    const text =
      written[0] === QUOTE ? written : Buffer.concat([Buffer.from('{'), written, Buffer.from(':0}')]);
    const name = parse(text, 0, text.length, settings.syntax);
    if (name instanceof ParseFailure)
      throw new Damage(yield* cursor.mark(start), wholeIssue(name.code, name.message));
    if ((yield* cursor.next()) !== COLON) throw yield* cursor.unexpected('":" after the key');
    cursor.window.at++;
    return { name: name instanceof RawObject ? name.keys[0]! : (name as string), written };
  }
}
