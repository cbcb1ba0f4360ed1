import { wholeIssue } from '../../issue.js';
import { CLOSE_OBJECT, COLON, COMMA, END, opens, QUOTE } from '../../json/bytes.js';
import { Parser } from '../../json/parser.js';
import { RawObject } from '../../json/raw.js';
import { ParseFailure, type Syntax } from '../../json/syntax.js';
import { LIMITS, sizeText } from '../../limits.js';
import { Damage, type Cursor } from '../scanning/next-token.js';
import type { Reading } from '../scanning/text-window.js';
import { closerOf } from '../scanning/value-end.js';

/** A member's key, or its position in a list. */
interface Member {
  name: string;
  /** The key as written. */
  written: Buffer | undefined;
}

/** Steps through the members of the objects and lists that a path passes. */
export class MemberReader {
  private readonly parser: Parser;

  constructor(
    private readonly cursor: Cursor,
    syntax: Syntax,
  ) {
    this.parser = new Parser(syntax);
  }

  /**
   * Moves from the `opener` of an object or list, or from the end of a member, to the value of the
   * member at `position`. If there is none, it moves past the closing bracket.
   */
  *next(opener: number, position: number): Reading<Member | undefined> {
    const { cursor } = this;
    const { window } = cursor;
    const closer = closerOf(opener);
    const inList = closer !== CLOSE_OBJECT;
    if (position === 0) cursor.open.push(closer);
    let next = position === 0 ? COMMA : yield* cursor.next();
    if (next === COMMA) {
      window.at++;
      next = yield* cursor.next();
      if (next !== closer || (position > 0 && cursor.strict)) {
        if (next === END) throw yield* cursor.unexpected(inList ? 'a value' : 'a key');
        const member = inList ? { name: String(position), written: undefined } : yield* this.key();
        if ((yield* cursor.next()) === END) throw yield* cursor.unexpected('a value');
        return member;
      }
    }
    if (next !== closer) throw yield* cursor.unexpected(`"," or "${String.fromCharCode(closer)}"`);
    window.at++;
    cursor.open.pop();
    return undefined;
  }

  private *key(): Reading<Member> {
    const { cursor } = this;
    const start = cursor.window.at;
    if (opens(cursor.window.byte(start))) throw yield* cursor.unexpected('a key');
    const oversized = yield* cursor.skipValue(LIMITS.envelopeBytes, 'A key');
    if (oversized)
      throw new Damage(
        oversized,
        wholeIssue('limit', `A key is over the limit of ${sizeText(LIMITS.envelopeBytes)}.`),
      );
    const written = cursor.window.slice(start, cursor.window.at);
    const text =
      written[0] === QUOTE ? written : Buffer.concat([Buffer.from('{'), written, Buffer.from(':0}')]);
    const name = this.parser.parse(text, 0, text.length);
    if (name instanceof ParseFailure)
      throw new Damage(yield* cursor.mark(start), wholeIssue(name.code, name.message));
    if ((yield* cursor.next()) !== COLON) throw yield* cursor.unexpected('":" after the key');
    cursor.window.at++;
    return { name: name instanceof RawObject ? name.keys[0]! : (name as string), written };
  }
}
