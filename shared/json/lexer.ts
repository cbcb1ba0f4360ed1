import { isUtf8 } from 'node:buffer';
import {
  APOSTROPHE,
  BACKSLASH,
  characterAt,
  CR,
  END,
  endsLineComment,
  LF,
  PLAIN,
  QUOTE,
  SLASH,
  SPACE,
  spaceAt,
  STAR,
  wordView,
} from './bytes.js';
import type { ExactNumber } from './exact-number.js';
import type { KeyLayout } from './key-layout.js';
import { rawNumber } from './raw.js';
import { ParseFailure, STRICT_HINT, type Syntax } from './syntax.js';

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
const STRICT_NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const JSON5_NUMBER =
  /([+-]?)(?:(0[xX][\da-fA-F]+)|(Infinity|NaN)|(?=\.?\d)(0|[1-9]\d*)?(\.\d*)?([eE][+-]?\d+)?)/y;
const WORD_BYTES = /[\w$\\\x80-\xff]*/y;
const IDENTIFIER =
  /^(?:[\p{ID_Start}$_]|\\u[\da-fA-F]{4})(?:[\p{ID_Continue}$\u200c\u200d]|\\u[\da-fA-F]{4})*/u;
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
/** Respelling hex as decimal takes more than linear time. */
const MOST_HEX_DIGITS = 1024;
const LONGEST_WORD = 4096;

/**
 * Reads the tokens of JSON and JSON5 from UTF-8. It scans the bytes and slices plain strings from a
 * latin1 view of them, so that only strings with escapes or high bytes are ever decoded.
 */
export class Lexer {
  protected at: number;
  /** `bytes` from `start` to `end`, a character a byte. */
  private readonly view: string;
  private readonly words: DataView;

  constructor(
    private readonly bytes: Buffer,
    private readonly start: number,
    private readonly end: number,
    protected readonly syntax: Syntax,
  ) {
    this.at = start;
    this.words = wordView(bytes);
    this.view = bytes.toString('latin1', start, end);
  }

  /** Moves to the next token and gives its first byte. */
  protected peek(): number {
    if (this.at >= this.end) return END;
    const byte = this.bytes[this.at]!;
    return byte > SLASH
      ? byte < 0x80
        ? byte
        : this.skipSpace()
      : byte === QUOTE || byte === 0x2c
        ? byte
        : this.skipSpace();
  }

  private skipSpace(): number {
    const { bytes, end } = this;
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
      const close = this.view.indexOf('*/', from + 2 - this.start);
      if (close < 0) this.fail('A comment is never closed.');
      this.at = this.start + close + 2;
    } else {
      return false;
    }
    this.decode(from, this.at);
    return true;
  }

  /** Moves past a layout's last key and its colon, if they come next. */
  protected skipKey(layout: KeyLayout): boolean {
    if (this.at + layout.size > this.end || !layout.isAt(this.words, this.at)) return false;
    this.at += layout.size;
    return true;
  }

  /** A string in double quotes. Most are plain ASCII, for which this is short enough to be inlined. */
  protected quoted(): string {
    const { bytes, end, start } = this;
    const from = this.at + 1;
    let i = from;
    while (i < end && PLAIN[bytes[i]!] === 1) i++;
    if (i === end || bytes[i] !== QUOTE) return this.string(QUOTE);
    this.at = i + 1;
    return this.view.slice(from - start, i - start);
  }

  protected string(quote: number): string {
    const { bytes, end } = this;
    let text = '';
    let from = this.at + 1;
    let seen = 0;
    for (let i = from; i < end; i++) {
      const byte = bytes[i]!;
      if (byte === quote || byte === BACKSLASH) {
        const run = seen < 0x80 ? this.view.slice(from - this.start, i - this.start) : this.decode(from, i);
        this.at = i + 1;
        if (byte === quote) return text === '' ? run : text + run;
        text += run + this.escape();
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
    const letter = this.view.charAt(this.at - this.start);
    const simple = ESCAPES[letter];
    if (simple !== undefined) return this.take(1, simple);
    if (letter === 'u') return this.hexEscape(4);
    const next = this.view.charAt(this.at + 1 - this.start);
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
    const from = this.at + 1 - this.start;
    const digits = this.view.slice(from, from + length);
    if (digits.length < length || /[^\da-fA-F]/.test(digits))
      this.expected(`${length} hex digits in the escape`);
    return this.take(length + 1, String.fromCharCode(parseInt(digits, 16)));
  }

  private take<T>(length: number, value: T): T {
    this.at += length;
    return value;
  }

  private decode(from: number, to: number): string {
    const text = this.bytes.toString('utf8', from, to);
    if (text.includes('\ufffd') && !isUtf8(this.bytes.subarray(from, to))) {
      throw new ParseFailure(
        'encoding',
        "Found bytes that are not valid in the drop's encoding. If it was saved in another, name that in the feed's `encoding`, such as 'windows-1252' or 'shift_jis'.",
        from - this.start,
      );
    }
    return text;
  }

  /** Works out short plain numbers, which a double holds with their spelling; the rest take the slow way. */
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
      whole + places <= 15 &&
      (byte | 0x20) !== 0x65 &&
      (byte | 0x20) !== 0x78 &&
      (bytes[first] !== 0x30 || (whole === 1 && places <= 6 && (digits > 0 || !negative))) &&
      (point < 0 || (places > 0 && bytes[i - 1] !== 0x30));
    if (!plain) return this.unusualNumber();
    this.at = i;
    const value = places === 0 ? digits : digits / POWERS_OF_TEN[places]!;
    return negative ? -value : value;
  }

  private unusualNumber(): number | ExactNumber | null {
    const pattern = this.syntax.strict ? STRICT_NUMBER : JSON5_NUMBER;
    pattern.lastIndex = this.at - this.start;
    const match = pattern.exec(this.view) ?? this.expected('a number');
    if (/\d/.test(this.view.charAt(pattern.lastIndex))) {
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
    return this.view.startsWith(text, this.at - this.start) && this.take(text.length, true);
  }

  /** A name without quotes, or `''` where there is none. */
  protected word(): string {
    WORD_BYTES.lastIndex = this.at - this.start;
    const length = WORD_BYTES.exec(this.view)![0].length;
    if (length > LONGEST_WORD)
      this.fail(`A name without quotes is over the limit of ${LONGEST_WORD} bytes.`, 'limit');
    const written = IDENTIFIER.exec(this.decode(this.at, this.at + length))?.[0] ?? '';
    const word = written.replace(/\\u(.{4})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
    if (word !== written && IDENTIFIER.exec(word)?.[0] !== word) return '';
    return this.take(Buffer.byteLength(written), word);
  }

  protected expected(what: string, hint = ''): never {
    const byte = this.at < this.end ? this.bytes[this.at] : END;
    const help = hint || (this.syntax.strict && (byte === APOSTROPHE || byte === SLASH) ? STRICT_HINT : '');
    return this.fail(`Expected ${what}, found ${characterAt(this.bytes, this.at, this.end)}. ${help}`.trim());
  }

  protected fail(message: string, code: 'syntax' | 'limit' = 'syntax'): never {
    // Bytes that are not text explain more than the syntax error that they cause.
    if (code === 'syntax' && this.at < this.end && this.bytes[this.at]! >= 0x80)
      this.decode(this.at, this.end);
    throw new ParseFailure(code, message, this.at - this.start);
  }
}
