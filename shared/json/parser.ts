import { LIMITS } from '../limits.js';
import {
  APOSTROPHE,
  CLOSE_LIST,
  CLOSE_OBJECT,
  CLOSE_ROUND,
  COLON,
  COMMA,
  END,
  OPEN_LIST,
  OPEN_OBJECT,
  OPEN_ROUND,
  QUOTE,
  SPACE,
} from './bytes.js';
import { HOLE_HINT, NUMBER_KEY_HINT, PYTHON_HINT, WORD_HINTS } from './hints.js';
import { firstLayout, type KeyLayout } from './key-layout.js';
import { Lexer } from './lexer.js';
import { RawDictionary, RawObject, type Raw } from './raw.js';
import { ParseFailure, STRICT_HINT, type Syntax } from './syntax.js';

export const TOO_DEEP = `The record is nested deeper than the limit of ${LIMITS.depth} levels.`;

const PYTHON_WORDS = new Map<string, Raw>([
  ['True', true],
  ['False', false],
  ['None', null],
  ['nan', null],
  ['inf', Infinity],
]);

/** The one parser: JSON or JSON5, by recursive descent, keeping number digits and repeated keys. */
export class Parser extends Lexer {
  /** Parses the one value in a range of UTF-8 bytes. */
  parse(bytes: Buffer, start: number, end: number): Raw | ParseFailure {
    return this.attempt(bytes, start, end, true);
  }

  /** Parses the value that a range starts with. It ends at `position`. */
  parseFirst(bytes: Buffer, start: number, end: number): Raw | ParseFailure {
    return this.attempt(bytes, start, end, false);
  }

  get position(): number {
    return this.at;
  }

  private attempt(bytes: Buffer, start: number, end: number, alone: boolean): Raw | ParseFailure {
    this.begin(bytes, start, end);
    try {
      const value = this.value(0, firstLayout('read'));
      if (alone && this.peek() !== END) this.expected('nothing after the value');
      return value;
    } catch (failure) {
      if (failure instanceof ParseFailure) return failure;
      throw failure;
    }
  }

  /** `under` is the layout that ends in the value's key. */
  private value(depth: number, under: KeyLayout): Raw {
    const byte = this.peek();
    if (byte === QUOTE) return this.quoted();
    if (byte === OPEN_OBJECT) return this.object(depth + 1, under.inside());
    if (byte === OPEN_LIST) return this.list(CLOSE_LIST, depth + 1, under);
    if ((byte >= 0x30 && byte <= 0x39) || byte === 0x2d)
      return this.syntax.python ? this.pythonNumber() : this.number();
    if (byte === 0x74 && this.skip('true')) return true;
    if (byte === 0x66 && this.skip('false')) return false;
    if (byte === 0x6e && this.skip('null')) return null;
    if (this.syntax.strict) return this.expected('a value');
    if (byte === APOSTROPHE) return this.string(APOSTROPHE);
    if (byte === OPEN_ROUND) return this.tuple(depth, under);
    return byte === 0x2b || byte === 0x2e ? this.number() : this.named(depth);
  }

  /** Python 2 prints a long integer with an `L`. */
  private pythonNumber(): Raw {
    const value = this.number();
    if (this.at < this.end && this.bytes[this.at] === 0x4c && /^-?\d+$/.test(String(value))) this.at++;
    return value;
  }

  /** Round brackets around one value, with no comma, are just that value. */
  private tuple(depth: number, under: KeyLayout): Raw {
    if (!this.syntax.python) this.expected('a value', PYTHON_HINT);
    const items = this.list(CLOSE_ROUND, depth + 1, under);
    let last = this.at - 2;
    while (this.bytes[last]! <= SPACE) last--;
    return items.length === 1 && this.bytes[last] !== COMMA ? items[0]! : items;
  }

  private object(depth: number, start: KeyLayout): RawObject {
    if (depth > this.syntax.depth) this.fail(TOO_DEEP, 'limit');
    const values = new Array<Raw>(start.length);
    let count = 0;
    let layout = start;
    /** The keys, from when no layout has them. */
    let ownKeys: string[] | undefined;
    this.at++;
    for (;;) {
      const likely = ownKeys ? undefined : layout.likely;
      if (likely !== undefined && count > 0 && this.skipNextKey(likely)) {
        layout = likely;
      } else {
        const byte = count > 0 ? this.afterItem(CLOSE_OBJECT) : this.peek();
        if (byte === CLOSE_OBJECT) break;
        if (likely !== undefined && this.skipKey(likely)) {
          layout = likely;
        } else {
          const key = this.key(byte);
          const next = ownKeys ? undefined : layout.after(key);
          if (next) layout = next;
          else (ownKeys ??= [...layout.keys]).push(key);
        }
      }
      values[count++] = this.value(depth, layout);
    }
    this.at++;
    if (count < values.length) values.length = count;
    start.length = Math.min(count, layout.keys.length);
    return ownKeys ? new RawDictionary(ownKeys, values) : new RawObject(layout.keys, values);
  }

  private list(closer: number, depth: number, under: KeyLayout): Raw[] {
    if (depth > this.syntax.depth) this.fail(TOO_DEEP, 'limit');
    const items: Raw[] = [];
    this.at++;
    let byte = this.peek();
    while (byte !== closer) {
      if (byte === COMMA && !this.syntax.holes) this.expected('a value', HOLE_HINT);
      items.push(byte === COMMA ? null : this.value(depth, under));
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

  /** A key and its colon. */
  private key(byte: number): string {
    const key = byte === QUOTE ? this.quoted() : this.looseKey(byte);
    if (this.peek() !== COLON) this.expected('":" after the key');
    this.at++;
    return key;
  }

  private looseKey(byte: number): string {
    if (this.syntax.strict) {
      this.expected('a key in double quotes', /[a-z_$]/i.test(String.fromCharCode(byte)) ? STRICT_HINT : '');
    }
    if (byte === APOSTROPHE) return this.string(APOSTROPHE);
    if ((byte >= 0x30 && byte <= 0x39) || (byte === 0x2d && this.syntax.python)) return this.numberKey();
    const name = this.word() || this.expected('a key');
    return this.unicodeLiteral(name) ?? name;
  }

  private numberKey(): string {
    if (this.syntax.python) return String(this.pythonNumber());
    if (!this.syntax.holes) this.expected('a key', NUMBER_KEY_HINT);
    // JavaScript respells such a key, but digits that it would round are an id.
    const text = String(this.number());
    return /^\d+$/.test(text) ? text : String(Number(text));
  }

  /** The text of Python's `u'…'`, if that is what the name just read is the start of. */
  private unicodeLiteral(name: string): string | undefined {
    const quote = name === 'u' && this.at < this.end ? this.bytes[this.at] : END;
    if (quote !== QUOTE && quote !== APOSTROPHE) return undefined;
    if (this.syntax.python) return this.string(quote);
    this.at--;
    return this.expected('a quote with nothing before it', PYTHON_HINT);
  }

  /** A value that starts with a name: `NaN`, `undefined`, `ObjectId("…")`, `new Date(0)`. */
  private named(depth: number): Raw {
    const from = this.at;
    let name = this.word();
    if (name === 'NaN' || (name === 'undefined' && this.syntax.holes)) return null;
    if (name === 'Infinity') return Infinity;
    if (this.syntax.python && PYTHON_WORDS.has(name)) return PYTHON_WORDS.get(name) as Raw;
    const text = this.unicodeLiteral(name);
    if (text !== undefined) return text;
    if (name === 'new' && this.peek() !== END) name = this.word();
    const call = this.syntax.calls.get(name);
    const value =
      call && this.peek() === OPEN_ROUND
        ? call(this.list(CLOSE_ROUND, depth + 1, firstLayout('read')))
        : undefined;
    if (value !== undefined) return value;
    this.at = from;
    return call
      ? this.fail(`${name}(…) has the wrong arguments.`)
      : this.expected('a value', WORD_HINTS.get(name));
  }
}

export function parse(bytes: Buffer, start: number, end: number, syntax: Syntax): Raw | ParseFailure {
  return new Parser(syntax).parse(bytes, start, end);
}

export function parseText(text: string, syntax: Syntax): Raw | ParseFailure {
  // UTF-8 cannot carry a lone surrogate, but an escape can.
  const bytes = Buffer.from(text.replace(/\p{Cs}/gu, (unit) => `\\u${unit.charCodeAt(0).toString(16)}`));
  return parse(bytes, 0, bytes.length, syntax);
}
