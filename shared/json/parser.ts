import { LIMITS } from '../limits.js';
import * as B from './bytes.js';
import { Lexer } from './lexer.js';
import { RawObject, type Raw } from './raw.js';
import { ParseFailure, STRICT_HINT, type Syntax } from './syntax.js';

const { QUOTE, APOSTROPHE, COMMA, COLON, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT, END } = B;

export const TOO_DEEP = `The record is nested deeper than the limit of ${LIMITS.depth} levels.`;

const WORD_HINTS = new Map([
  ['undefined', "The feed's `dialects: ['javascript']` reads it as null."],
  ...['ObjectId', 'ISODate', 'NumberLong', 'NumberInt', 'NumberDecimal'].map((name): [string, string] => [
    name,
    "The feed's `dialects: ['mongo']` reads MongoDB's shell notation.",
  ]),
]);

/** The one parser: JSON or JSON5, by recursive descent, keeping number digits and repeated keys. */
class Parser extends Lexer {
  parse(): Raw | ParseFailure {
    try {
      const value = this.value(0);
      if (this.peek() !== END) this.expected('nothing after the value');
      return value;
    } catch (failure) {
      if (failure instanceof ParseFailure) return failure;
      throw failure;
    }
  }

  private value(depth: number): Raw {
    const byte = this.peek();
    if (byte === QUOTE) return this.string(QUOTE);
    if (byte === OPEN_OBJECT) return this.object(depth + 1);
    if (byte === OPEN_LIST) return this.list(CLOSE_LIST, depth + 1);
    if ((byte >= 0x30 && byte <= 0x39) || byte === 0x2d) return this.number();
    if (byte === 0x74 && this.skip('true')) return true;
    if (byte === 0x66 && this.skip('false')) return false;
    if (byte === 0x6e && this.skip('null')) return null;
    if (this.syntax.strict) return this.expected('a value');
    if (byte === APOSTROPHE) return this.string(APOSTROPHE);
    return byte === 0x2b || byte === 0x2e ? this.number() : this.named(depth);
  }

  private object(depth: number): RawObject {
    if (depth > this.syntax.depth) this.fail(TOO_DEEP, 'limit');
    const keys: string[] = [];
    const values: Raw[] = [];
    this.at++;
    let byte = this.peek();
    while (byte !== CLOSE_OBJECT) {
      keys.push(byte === QUOTE ? this.key() : this.looseKey(byte));
      if (this.peek() !== COLON) this.expected('":" after the key');
      this.at++;
      values.push(this.value(depth));
      byte = this.afterItem(CLOSE_OBJECT);
    }
    this.at++;
    return new RawObject(keys, values);
  }

  private list(closer: number, depth: number): Raw[] {
    if (depth > this.syntax.depth) this.fail(TOO_DEEP, 'limit');
    const items: Raw[] = [];
    this.at++;
    let byte = this.peek();
    while (byte !== closer) {
      items.push(byte === COMMA && this.syntax.holes ? null : this.value(depth));
      byte = this.afterItem(closer);
    }
    this.at++;
    return items;
  }

  /** Moves past the comma, if any, and gives the next token's first byte. */
  private afterItem(closer: number): number {
    const byte = this.peek();
    if (byte === closer) return byte;
    if (byte !== COMMA) this.expected(`"," or "${String.fromCharCode(closer)}"`);
    this.at++;
    const next = this.peek();
    if (next === closer && this.syntax.strict) this.expected('more after the comma', STRICT_HINT);
    return next;
  }

  private looseKey(byte: number): string {
    if (this.syntax.strict) {
      this.expected('a key in double quotes', /[a-z_$]/i.test(String.fromCharCode(byte)) ? STRICT_HINT : '');
    }
    return byte === APOSTROPHE ? this.string(APOSTROPHE) : this.word() || this.expected('a key');
  }

  /** A value that starts with a name: `NaN`, `undefined`, `ObjectId("…")`, `new Date(0)`. */
  private named(depth: number): Raw {
    const from = this.at;
    let name = this.word();
    if (name === 'NaN' || (name === 'undefined' && this.syntax.holes)) return null;
    if (name === 'Infinity') return Infinity;
    if (name === 'new' && this.peek() !== END) name = this.word();
    const call = this.syntax.calls.get(name);
    const value = call && this.peek() === 0x28 ? call(this.list(0x29, depth + 1)) : undefined;
    if (value !== undefined) return value;
    this.at = from;
    return call
      ? this.fail(`${name}(…) has the wrong arguments.`)
      : this.expected('a value', WORD_HINTS.get(name));
  }
}

/** Parses the one value in a range of UTF-8 bytes. */
export function parse(bytes: Buffer, start: number, end: number, syntax: Syntax): Raw | ParseFailure {
  return new Parser(bytes, start, end, syntax).parse();
}

export function parseText(text: string, syntax: Syntax): Raw | ParseFailure {
  // UTF-8 cannot carry a lone surrogate, but an escape can.
  const bytes = Buffer.from(text.replace(/\p{Cs}/gu, (unit) => `\\u${unit.charCodeAt(0).toString(16)}`));
  return parse(bytes, 0, bytes.length, syntax);
}
