import {
  BACKSLASH,
  characterAt,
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
import { ExactNumber } from './exact-number.js';
import type { KeyLayout } from './key-layout.js';
import { rawNumber } from './raw.js';
import { POWERS_OF_TEN } from './short-numbers.js';
import { SourceText } from './source-text.js';
import { firstMarked, markSpecials } from './words.js';

const ESCAPES: Record<string, string> = {
  '"': '"',
  '\\': '\\',
  '/': '/',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
};
const STRICT_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/;
const JSON5_NUMBER =
  /^([+-]?)(?:(0[xX][\da-fA-F]+)|(Infinity|NaN)|(?=\.?\d)(0|[1-9]\d*)?(\.\d*)?([eE][+-]?\d+)?)/;
const WORD_BYTES = /^[\w$\\\x80-\xff]*/;
const IDENTIFIER =
  /^(?:[\p{ID_Start}$_]|\\u[\da-fA-F]{4})(?:[\p{ID_Continue}$\u200c\u200d]|\\u[\da-fA-F]{4})*/u;

/** Respelling hex as decimal takes more than linear time. */
const MOST_HEX_DIGITS = 1024;
const LONGEST_WORD = 4096;

/** Reads the tokens of JSON and JSON5. */
export class Lexer extends SourceText {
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
    if (kind === SLASH) {
      while (this.at < end && !endsLineComment(bytes, this.at)) this.at++;
    } else if (kind === STAR) {
      const close = this.ahead().indexOf('*/', 2);
      if (close < 0) this.fail('A comment is never closed.');
      this.at += close + 2;
    } else {
      return false;
    }
    this.decode(from, this.at);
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
    const { bytes, end } = this;
    let text = '';
    let from = this.at + 1;
    let seen = 0;
    for (let i = from; i < end; i++) {
      const byte = bytes[i]!;
      if (byte === quote || byte === BACKSLASH) {
        const piece = seen < 0x80 ? this.slice(from, i) : this.decode(from, i);
        this.at = i + 1;
        if (byte === quote) return text === '' ? piece : text + piece;
        text += piece + this.escape();
        from = this.at;
        i = from - 1;
        seen = 0;
      } else if (byte < SPACE && (this.syntax.strict || byte === LF || byte === CR)) {
        this.at = i;
        this.fail(`Expected a closing quote, found ${characterAt(bytes, i, end)}.`);
      } else {
        seen |= byte;
      }
    }
    this.at = end;
    return this.fail('Expected a closing quote, found the end of the text.');
  }

  /** What follows a backslash. */
  private escape(): string {
    const letter = this.ahead(1);
    const simple = ESCAPES[letter];
    if (simple !== undefined) return this.take(1, simple);
    if (letter === 'u') return this.hexEscape(4);
    const next = this.ahead(2).slice(1);
    if (this.syntax.strict || letter === '' || /[1-9]|0\d/.test(letter === '0' ? letter + next : letter)) {
      this.expected('an escape such as \\n or \\\\ after the backslash');
    }
    if (letter === "'") return this.take(1, letter);
    if (letter === 'x') return this.hexEscape(2);
    if (letter === 'v' || letter === '0') return this.take(1, letter === 'v' ? '\v' : '\0');
    if (letter === '\r' || letter === '\n') return this.take(letter + next === '\r\n' ? 2 : 1, '');
    // Any other character stands for itself, and is read with the text after it.
    return this.take(endsLineComment(this.bytes, this.at) ? 3 : 0, '');
  }

  private hexEscape(length: number): string {
    const digits = this.ahead(length + 1).slice(1);
    if (digits.length < length || /[^\da-fA-F]/.test(digits))
      this.expected(`${length} hex digits in the escape`);
    return this.take(length + 1, String.fromCharCode(parseInt(digits, 16)));
  }

  private take<T>(length: number, value: T): T {
    this.at += length;
    return value;
  }

  /** Reads numbers in plain notation, and works out the short ones, which a double holds with their spelling. */
  protected number(): number | ExactNumber | null {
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
    const plain =
      whole > 0 &&
      (byte | 0x20) !== 0x65 &&
      (byte | 0x20) !== 0x78 &&
      (whole === 1 || bytes[first] !== 0x30) &&
      (point < 0 || places > 0);
    if (!plain) return this.unusualNumber();
    const from = this.at;
    this.at = i;
    if (places > 0 && bytes[i - 1] === 0x30) return new ExactNumber(this.slice(from, i));
    if (whole + places > 15 || (bytes[first] === 0x30 && (places > 6 || (negative && digits === 0))))
      return rawNumber(this.slice(from, i));
    const value = places === 0 ? digits : digits / POWERS_OF_TEN[places]!;
    return negative ? -value : value;
  }

  private unusualNumber(): number | ExactNumber | null {
    const pattern = this.syntax.strict ? STRICT_NUMBER : JSON5_NUMBER;
    const ahead = this.ahead();
    const match = pattern.exec(ahead) ?? this.expected('a number');
    if (/\d/.test(ahead.charAt(match[0].length))) {
      this.fail('A number cannot start with a zero. Digits that keep their zeros belong in quotes.');
    }
    const [text, plusOrMinus, hex, word, whole = '0', fraction = '', exponent = ''] = match;
    if (hex && hex.length > MOST_HEX_DIGITS + 2) {
      this.fail(`A hexadecimal number is over the limit of ${MOST_HEX_DIGITS} digits.`, 'limit');
    }
    this.at += text.length;
    if (this.syntax.strict) return rawNumber(text);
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
    const length = WORD_BYTES.exec(this.ahead())![0].length;
    if (length > LONGEST_WORD)
      this.fail(`A name without quotes is over the limit of ${LONGEST_WORD} bytes.`, 'limit');
    const written = IDENTIFIER.exec(this.decode(this.at, this.at + length))?.[0] ?? '';
    const word = written.replace(/\\u(.{4})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
    if (word !== written && IDENTIFIER.exec(word)?.[0] !== word) return '';
    return this.take(Buffer.byteLength(written), word);
  }
}
