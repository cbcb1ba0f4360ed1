import { APOSTROPHE, BACKSLASH, characterAt, CR, endsLineComment, LF } from './bytes.js';
import { ParseFailure, type Syntax } from './syntax.js';

const NONE = -1;

function escapeTable(letters: string, meanings: string): Int8Array {
  const table = new Int8Array(256).fill(NONE);
  [...letters].forEach((letter, i) => (table[letter.charCodeAt(0)] = meanings.charCodeAt(i)));
  return table;
}

const JSON_ESCAPES = escapeTable('"\\/bfnrt', '"\\/\b\f\n\r\t');
const PYTHON_ESCAPES = escapeTable('av', '\x07\v');
const HEX_VALUES = new Int8Array(256).map((_, byte) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(byte).toLowerCase()),
);

const AS_WRITTEN =
  "If backslashes stand for themselves, as in a Windows path, give the feed `tolerate: ['backslashes']`.";
const AS_JSON5 = "If the text is JSON5, give it `syntax: 'json5'`.";
/** A character in UTF-8, spelt a byte at a time, as Python 2 prints text that it has not decoded. */
const ESCAPED_UTF8 =
  /^\\x(?:c[2-9a-f]|d[\da-f]|e[\da-f]\\x[89ab][\da-f]|f[0-4](?:\\x[89ab][\da-f]){2})\\x[89ab][\da-f]/i;

/** Text is made this many UTF-16 units at a time. Joining it an escape at a time would take 80 times its size. */
const BLOCK_UNITS = 8192;
const block = Buffer.allocUnsafeSlow(2 * BLOCK_UNITS + 4);

/** Reads the inside of a string that has backslashes. Throws `ParseFailure`, with its position in `bytes`. */
export class Unescaper {
  private bytes: Buffer = block;
  private at = 0;
  private end = 0;

  constructor(private readonly syntax: Syntax) {}

  /** The range must be valid UTF-8, and be followed by its closing quote. */
  read(bytes: Buffer, from: number, to: number): string {
    const asWritten = this.syntax.escapes === 'as-written';
    let text = '';
    let length = 0;
    for (let at = from; at < to;) {
      let point = bytes[at++]!;
      if (point >= 0x80) {
        const more = point < 0xe0 ? 1 : point < 0xf0 ? 2 : 3;
        point &= 0x3f >> more;
        for (let i = 0; i < more; i++) point = (point << 6) | (bytes[at++]! & 0x3f);
      } else if (point === BACKSLASH && asWritten) {
        if (bytes[at] === bytes[to]) point = bytes[at++]!;
      } else if (point === BACKSLASH && (point = JSON_ESCAPES[bytes[at++]!]!) === NONE) {
        this.bytes = bytes;
        this.at = at;
        this.end = to;
        point = this.longEscape(bytes[at - 1]!, from);
        at = this.at;
        if (point === NONE) continue;
      }
      if (point > 0xffff) {
        length = block.writeUInt16LE(0xd7c0 + (point >> 10), length);
        point = 0xdc00 + (point & 0x3ff);
      }
      block[length++] = point;
      block[length++] = point >> 8;
      if (length < 2 * BLOCK_UNITS) continue;
      text += block.toString('utf16le', 0, length);
      length = 0;
    }
    return text + block.toString('utf16le', 0, length);
  }

  /** The code point of any escape but JSON's short ones, or `NONE` for one that stands for nothing. */
  private longEscape(letter: number, from: number): number {
    const { bytes, at, syntax } = this;
    if (letter === 0x75) return this.hex(4, at);
    if (syntax.strict) return this.refuse(at, 'an escape such as \\n or \\\\ after the backslash');
    if (letter === APOSTROPHE) return letter;
    if (endsLineComment(bytes, at - 1)) {
      this.at += letter === CR ? Number(bytes[at] === LF) : letter === LF ? 0 : 2;
      return NONE;
    }
    if (letter === 0x78) {
      const point = this.hex(2, at);
      const isClear =
        point < 0x80 || syntax.escapes === 'json5' || (syntax.python && !this.isEscapedUtf8(at, from));
      return isClear ? point : this.ambiguous(at, 3);
    }
    if (syntax.python) return this.pythonEscape(letter);
    const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39;
    if (isDigit(letter) && (letter > 0x30 || isDigit(bytes[at]!)))
      return this.refuse(at, 'an escape such as \\n or \\\\ after the backslash');
    if (syntax.escapes !== 'json5') return this.ambiguous(at, 1);
    if (letter === 0x76 || letter === 0x30) return letter === 0x76 ? 0x0b : 0;
    // Any other character stands for itself.
    this.at--;
    return NONE;
  }

  private pythonEscape(letter: number): number {
    const { bytes, at } = this;
    if (PYTHON_ESCAPES[letter] !== NONE) return PYTHON_ESCAPES[letter]!;
    if (letter === 0x55) return this.hex(8, at);
    if (letter === 0x4e)
      return this.refuse(at, "a character's number rather than its name after the backslash");
    const octal = /^[0-7]{1,3}/.exec(bytes.toString('latin1', at - 1, at + 2))?.[0] ?? '';
    this.at += octal.length - 1;
    // Python keeps the backslash of what is no escape.
    return octal ? parseInt(octal, 8) : BACKSLASH;
  }

  private isEscapedUtf8(at: number, from: number): boolean {
    const { bytes } = this;
    const isUnicodeLiteral = (bytes[from - 2]! | 0x20) === 0x75;
    return (
      !isUnicodeLiteral &&
      bytes[at + 2] === BACKSLASH &&
      ESCAPED_UTF8.test(bytes.toString('latin1', at - 2, at + 14))
    );
  }

  private hex(digits: number, from: number): number {
    let point = 0;
    for (; this.at < from + digits; this.at++) {
      // The closing quote is no digit, so this stays within the text.
      const value = HEX_VALUES[this.bytes[this.at]!]!;
      if (value < 0) return this.refuse(from, `${digits} hex digits in the escape`);
      point = 16 * point + value;
    }
    return point <= 0x10ffff ? point : this.refuse(from, 'a character of Unicode in the escape');
  }

  /** For what no syntax reads. `at` is just after the escape's letter. */
  private refuse(at: number, expected: string): never {
    const { strict, escapes, python } = this.syntax;
    const found = characterAt(this.bytes, at - 1, this.end);
    const code = strict || python || escapes === 'json5' ? 'syntax' : 'ambiguous';
    throw new ParseFailure(code, `Expected ${expected}, found ${found}. ${AS_WRITTEN}`, at - 1);
  }

  /** For what JSON5 reads, but to a value that the writer may not have meant. */
  private ambiguous(at: number, length: number): never {
    const escape = [...this.bytes.toString('utf8', at - 1, at + 3)].slice(0, length).join('');
    const message = this.syntax.python
      ? `The escape \\${escape} may be a character, or the first byte of one in UTF-8. Ask for decoded text, or give the feed \`syntax: 'json5'\` to read each as a character.`
      : `JSON has no escape \\${escape}, so the backslash may be part of the text. ${AS_WRITTEN} ${AS_JSON5}`;
    throw new ParseFailure('ambiguous', message, at - 2);
  }
}
