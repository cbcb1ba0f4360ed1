import {
  BACKSLASH,
  COMMA,
  CR,
  END,
  endsLineComment,
  LF,
  QUOTE,
  SLASH,
  SPACE,
  spaceAt,
  STAR,
} from './bytes.js';
import { Unescaper } from './escapes.js';
import { ExactNumber } from './exact-number.js';
import { LEADING_ZERO_HINT, LINE_BREAK_HINT, PYTHON_HINT } from './hints.js';
import type { KeyLayout } from './key-layout.js';
import { rawNumber, type Raw } from './raw.js';
import { POWERS_OF_TEN } from './short-numbers.js';
import { SourceText } from './source-text.js';
import { ParseFailure } from './syntax.js';
import { firstMarked, markSpecials } from './words.js';

const STRICT_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/;
const JSON5_NUMBER =
  /^([+-]?)(?:(0[xX][\da-fA-F]+)|(Infinity|NaN)|(?=\.?\d)(0|[1-9]\d*)?(\.\d*)?([eE][+-]?\d+)?)/;
const ZERO_LED = /^[+-]?0\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/;
const IDENTIFIER =
  /^(?:[\p{ID_Start}$_]|\\u[\da-fA-F]{4})(?:[\p{ID_Continue}$\u200c\u200d]|\\u[\da-fA-F]{4})*/u;

const bytesOf = (pattern: RegExp): Uint8Array =>
  new Uint8Array(256).map((_, byte) => Number(pattern.test(String.fromCharCode(byte))));
const DIGITS = bytesOf(/\d/);
const NUMBER_BYTES = bytesOf(/[\w.+-]/);
const ASCII_WORD_BYTES = bytesOf(/[\w$]/);
const WORD_BYTES = bytesOf(/[\w$\\\x80-\xff]/);

/** Respelling hex as decimal takes more than linear time. */
const MOST_HEX_DIGITS = 1024;
const LONGEST_WORD = 4096;

/** Reads the tokens of JSON and JSON5. */
export class Lexer extends SourceText {
  private unescaper: Unescaper | undefined;

  /** Moves to the next token and gives its first byte. */
  protected peek(): number {
    if (this.at >= this.end) return END;
    const byte = this.bytes[this.at]!;
    return byte > SLASH
      ? byte < 0x80
        ? byte
        : this.skipSpace()
      : byte === QUOTE || byte === COMMA
        ? byte
        : this.skipSpace();
  }

  private skipSpace(): number {
    const { bytes, end } = this;
    let { at } = this;
    while (at < end && (bytes[at] === SPACE || bytes[at] === LF)) at++;
    this.at = at;
    if (at < end && bytes[at]! > SPACE && bytes[at]! < 0x80 && bytes[at] !== SLASH) return bytes[at]!;
    const { strict } = this.syntax;
    while (this.at < end) {
      const length = spaceAt(bytes, this.at, end, strict);
      if (length > 0) this.at += length;
      else if (strict || bytes[this.at] !== SLASH || !this.skipComment()) return bytes[this.at]!;
    }
    return END;
  }

  private skipComment(): boolean {
    const { bytes, end, at: from } = this;
    const kind = from + 1 < end ? bytes[from + 1] : END;
    if (kind !== SLASH && kind !== STAR) return false;
    let at = from + 2;
    let seen = 0;
    if (kind === SLASH) {
      for (; at < end && !endsLineComment(bytes, at); at++) seen |= bytes[at]!;
    } else {
      for (; at + 2 <= end && (bytes[at] !== STAR || bytes[at + 1] !== SLASH); at++) seen |= bytes[at]!;
      if ((at += 2) > end) this.fail('A comment is never closed.');
    }
    if (seen >= 0x80) this.checkEncoding(from, at);
    this.at = at;
    return true;
  }

  /** Moves past a layout's last key and its colon, if they come next. */
  protected skipKey(layout: KeyLayout): boolean {
    const after = this.at + layout.size;
    if (after > this.end || !layout.isAt(this.words, this.at)) return false;
    this.at = after;
    return true;
  }

  /** The same, for a comma and then the key, with nothing between. */
  protected skipNextKey(layout: KeyLayout): boolean {
    const { at } = this;
    const after = at + 1 + layout.size;
    if (after > this.end || this.bytes[at] !== COMMA || !layout.isAt(this.words, at + 1)) return false;
    this.at = after;
    return true;
  }

  /** A string in double quotes. Most are plain ASCII, which this takes four bytes at a time. */
  protected quoted(): string {
    const { words, end } = this;
    const from = this.at + 1;
    for (let i = from; i + 4 <= end; i += 4) {
      const marks = markSpecials(words.getInt32(i, true));
      if (marks === 0) continue;
      const to = i + firstMarked(marks);
      if (this.bytes[to] !== QUOTE) break;
      this.at = to + 1;
      return this.slice(from, to);
    }
    return this.string(QUOTE);
  }

  protected string(quote: number): string {
    const { bytes, end, syntax } = this;
    const from = this.at + 1;
    let seen = 0;
    let escaped = false;
    for (let i = from; i < end; i++) {
      const byte = bytes[i]!;
      if (byte === quote) {
        this.at = i + 1;
        if (!escaped) return seen < 0x80 ? this.slice(from, i) : this.decode(from, i);
        if (seen >= 0x80) this.checkEncoding(from, i);
        return this.unescape(from, i);
      }
      if (byte === BACKSLASH) {
        escaped = true;
        if (syntax.escapes === 'as-written' && bytes[i + 1] !== quote) continue;
        seen |= bytes[++i]!;
        if (bytes[i] === CR && bytes[i + 1] === LF) i++;
      } else if (byte < SPACE && (byte === LF || byte === CR ? !syntax.lineBreaks : syntax.strict)) {
        this.at = i;
        this.expected('a closing quote', byte === LF || byte === CR ? LINE_BREAK_HINT : '');
      } else {
        seen |= byte;
      }
    }
    this.at = end;
    return this.expected('a closing quote');
  }

  private unescape(from: number, to: number): string {
    try {
      return (this.unescaper ??= new Unescaper(this.syntax)).read(this.bytes, from, to);
    } catch (failure) {
      if (!(failure instanceof ParseFailure)) throw failure;
      this.at = failure.at;
      return this.fail(failure.message, failure.code);
    }
  }

  /** The end of the bytes of some kind that stand from `from` on. */
  private endOf(kind: Uint8Array, from: number): number {
    const { bytes, end } = this;
    let at = from;
    while (at < end && kind[bytes[at]!] === 1) at++;
    return at;
  }

  private take<T>(length: number, value: T): T {
    this.at += length;
    return value;
  }

  /** Reads numbers in plain notation, and works out the short ones, which a double holds with their spelling. */
  protected number(): Raw {
    const { bytes, end } = this;
    const negative = bytes[this.at] === 0x2d;
    const first = negative ? this.at + 1 : this.at;
    let i = first;
    let digits = 0;
    let point = -1;
    let byte = END;
    for (; i < end; i++) {
      byte = bytes[i]!;
      if (byte >= 0x30 && byte <= 0x39) digits = digits * 10 + (byte - 0x30);
      else if (byte === 0x2e && point < 0) point = i;
      else break;
    }
    const whole = (point < 0 ? i : point) - first;
    const places = point < 0 ? 0 : i - point - 1;
    const isSound = whole > 0 && (whole === 1 || bytes[first] !== 0x30) && (point < 0 || places > 0);
    if (!isSound || (byte | 0x20) === 0x78) return this.unusualNumber();
    if ((byte | 0x20) === 0x65) return this.withExponent(i + 1);
    const from = this.at;
    this.at = i;
    if (places > 0 && bytes[i - 1] === 0x30) return new ExactNumber(this.slice(from, i));
    if (whole + places > 15 || (bytes[first] === 0x30 && (places > 6 || (negative && digits === 0))))
      return rawNumber(this.slice(from, i));
    const value = places === 0 ? digits : digits / POWERS_OF_TEN[places]!;
    return negative ? -value : value;
  }

  /** `from` is just after the `e`. */
  private withExponent(from: number): Raw {
    const { bytes, at } = this;
    const first = bytes[from] === 0x2b || bytes[from] === 0x2d ? from + 1 : from;
    const to = this.endOf(DIGITS, first);
    if (to === first) return this.unusualNumber();
    this.at = to;
    // JavaScript prints an exponent only as `e` with a sign.
    const mayBeOwnSpelling = first > from && bytes[from - 1] === 0x65 && bytes[first] !== 0x30;
    return mayBeOwnSpelling ? rawNumber(this.slice(at, to)) : new ExactNumber(this.slice(at, to));
  }

  private unusualNumber(): Raw {
    const { strict, leadingZeros, python } = this.syntax;
    const ahead = this.slice(this.at, this.endOf(NUMBER_BYTES, this.at));
    const digits = ZERO_LED.exec(ahead)?.[0];
    if (digits && leadingZeros) return this.take(digits.length, digits);
    if (digits) this.fail(`A number cannot start with a zero. ${LEADING_ZERO_HINT}`);
    if (ahead === '-inf' && python) return this.take(ahead.length, -Infinity);
    const match =
      (strict ? STRICT_NUMBER : JSON5_NUMBER).exec(ahead) ??
      this.expected('a number', ahead === '-inf' ? PYTHON_HINT : '');
    const [text, plusOrMinus, hex, word, whole = '0', fraction = '', exponent = ''] = match;
    if (hex && hex.length > MOST_HEX_DIGITS + 2) {
      this.fail(`A hexadecimal number is over the limit of ${MOST_HEX_DIGITS} digits.`, 'limit');
    }
    this.at += text.length;
    if (strict) return rawNumber(text);
    const sign = plusOrMinus === '-' ? '-' : '';
    if (word) return word === 'NaN' ? null : Number(sign + word);
    return rawNumber(sign + (hex ? BigInt(hex) : whole + (fraction === '.' ? '' : fraction) + exponent));
  }

  /** Moves past `text` if it comes next. */
  protected skip(text: string): boolean {
    const { bytes, at } = this;
    if (at + text.length > this.end) return false;
    for (let i = 0; i < text.length; i++) if (bytes[at + i] !== text.charCodeAt(i)) return false;
    return this.take(text.length, true);
  }

  /** A name without quotes, or `''` where there is none. */
  protected word(): string {
    const { at } = this;
    const asciiEnd = this.endOf(ASCII_WORD_BYTES, at);
    const to = this.endOf(WORD_BYTES, asciiEnd);
    if (to - at > LONGEST_WORD)
      this.fail(`A name without quotes is over the limit of ${LONGEST_WORD} bytes.`, 'limit');
    if (to === asciiEnd) return DIGITS[this.bytes[at]!] ? '' : this.take(to - at, this.slice(at, to));
    const written = IDENTIFIER.exec(this.decode(at, to))?.[0] ?? '';
    const word = written.replace(/\\u(.{4})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
    if (word !== written && IDENTIFIER.exec(word)?.[0] !== word) return '';
    return this.take(Buffer.byteLength(written), word);
  }
}
