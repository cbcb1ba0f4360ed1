import {
  BACKSLASH,
  CLOSE_LIST,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  LF,
  OPEN_LIST,
  OPEN_OBJECT,
  PLAIN,
  QUOTE,
} from './bytes.js';
import { ExactNumber } from './exact-number.js';
import { firstLayout, type KeyLayout } from './key-layout.js';
import { MemberList } from './member-list.js';
import { unitAt } from './strings.js';
import { countMarked, firstMarked, markSpecials, wordView } from './words.js';

const FOUR_SPACES = 0x20202020;
const FIRST_BYTES = 128 * 1024;
/** The most bytes that a UTF-16 unit takes in UTF-8. */
const LONGEST_UNIT = 3;
/** Past this length, the built-in encoder makes up for the cost of calling it. */
const LONG_TEXT = 40;
/** So does joining this many strings. */
const MANY_STRINGS = 5;
/** For each ASCII byte: the one letter that JSON puts after a backslash for it, or 0. */
const ESCAPE_LETTERS = new Uint8Array(0x80).map((_, byte) => {
  const json = JSON.stringify(String.fromCharCode(byte));
  return json.length === 4 ? json.charCodeAt(2) : 0;
});

/**
 * Writes clean values as UTF-8, spelt as `JSON.stringify` spells them but with exact numbers in their
 * own digits. Going straight to bytes takes less time than making a string and encoding it.
 */
export class JsonWriter {
  length = 0;
  private bytes: Buffer = Buffer.allocUnsafe(FIRST_BYTES);
  private words = wordView(this.bytes);

  line(value: unknown): void {
    this.record(value);
    this.byte(LF);
  }

  /** All that was written since the last call. It is valid only until the next write. */
  take(): Buffer {
    const written = this.bytes.subarray(0, this.length);
    this.length = 0;
    if (this.bytes.length > 32 * FIRST_BYTES) this.use(Buffer.allocUnsafe(FIRST_BYTES));
    return written;
  }

  record(value: unknown): void {
    this.value(value, firstLayout('written'));
  }

  private value(value: unknown, under: KeyLayout): void {
    if (typeof value === 'string') this.string(value);
    else if (typeof value === 'number' && value >= 0 && (value | 0) === value) this.count(value | 0);
    else if (typeof value !== 'object' || value === null) this.ascii(`${value as number | boolean | null}`);
    else if (Array.isArray(value)) this.list(value, under);
    else if (value instanceof ExactNumber) this.ascii(value.text);
    else if (value instanceof MemberList) this.members(value, under.inside());
    else this.object(value as Record<string, unknown>, under.inside());
  }

  private list(items: unknown[], under: KeyLayout): void {
    this.byte(OPEN_LIST);
    const areStrings = items.length >= MANY_STRINGS && items.every((item) => typeof item === 'string');
    if (!areStrings || !this.plainStrings(items)) {
      for (let i = 0; i < items.length; i++) {
        if (i > 0) this.byte(COMMA);
        this.value(items[i], under);
      }
    }
    this.byte(CLOSE_LIST);
  }

  private object(members: Record<string, unknown>, start: KeyLayout): void {
    let layout = start;
    let before = OPEN_OBJECT;
    for (const key in members) {
      const member = members[key];
      if (member === undefined) continue;
      const { likely } = layout;
      const next = likely !== undefined && likely.key === key ? likely : layout.after(key);
      if (next) {
        this.room(next.size + 1)[this.length] = before;
        next.writeAt(this.words, this.length + 1);
        this.length += next.size + 1;
        layout = next;
      } else {
        this.byte(before);
        this.string(key);
        this.byte(COLON);
      }
      before = COMMA;
      this.value(member, layout);
    }
    if (before === OPEN_OBJECT) this.byte(OPEN_OBJECT);
    this.byte(CLOSE_OBJECT);
  }

  private members({ keys, values }: MemberList, layout: KeyLayout): void {
    let before = OPEN_OBJECT;
    for (let i = 0; i < keys.length; i++) {
      if (values[i] === undefined) continue;
      this.byte(before);
      this.string(keys[i]!);
      this.byte(COLON);
      this.value(values[i], layout);
      before = COMMA;
    }
    if (before === OPEN_OBJECT) this.byte(OPEN_OBJECT);
    this.byte(CLOSE_OBJECT);
  }

  private string(text: string): void {
    const { length } = text;
    if (length > LONG_TEXT) return this.longString(text);
    const bytes = this.room(length + 2);
    const start = this.length + 1;
    let plain = 1;
    for (let i = 0; i < length; i++) {
      const unit = unitAt(text, i);
      bytes[start + i] = unit;
      plain &= unit > 0xff ? 0 : PLAIN[unit]!;
    }
    if (plain === 0) return this.unusualString(text);
    bytes[start - 1] = bytes[start + length] = QUOTE;
    this.length = start + length + 1;
  }

  private unusualString(text: string): void {
    const bytes = this.room(LONGEST_UNIT * text.length + 2);
    let at = this.length;
    bytes[at++] = QUOTE;
    for (let i = 0; i < text.length; i++) {
      const unit = unitAt(text, i);
      if (unit < 0x20 || (unit >= 0xd800 && unit <= 0xdfff)) return this.encode(JSON.stringify(text));
      if (unit < 0x80) {
        if (PLAIN[unit] === 0) bytes[at++] = BACKSLASH;
        bytes[at++] = unit;
      } else {
        if (unit >= 0x800) bytes[at++] = 0xe0 | (unit >> 12);
        bytes[at++] = unit >= 0x800 ? 0x80 | ((unit >> 6) & 0x3f) : 0xc0 | (unit >> 6);
        bytes[at++] = 0x80 | (unit & 0x3f);
      }
    }
    bytes[at++] = QUOTE;
    this.length = at;
  }

  /** Encodes the text further on, far enough for each character to gain a backslash, and moves it into place. */
  private longString(text: string): void {
    const bytes = this.room((LONGEST_UNIT + 1) * text.length + 12);
    const { words } = this;
    let at = this.length;
    let from = at + text.length + 8;
    const end = from + bytes.write(text, from);
    if (end - from > text.length && !text.isWellFormed()) return this.encode(JSON.stringify(text));
    bytes[at++] = bytes[end] = QUOTE;
    for (;;) {
      const word = words.getInt32(from, true);
      const marks = markSpecials(word);
      const plain = marks === 0 ? 4 : firstMarked(marks);
      words.setInt32(at, word, true);
      at += plain;
      from += plain;
      if (marks === 0) continue;
      if (from === end) break;
      const byte = bytes[from++]!;
      if (byte >= 0x80) {
        bytes[at++] = byte;
      } else {
        if (ESCAPE_LETTERS[byte] === 0) return this.encode(JSON.stringify(text));
        bytes[at++] = BACKSLASH;
        bytes[at++] = ESCAPE_LETTERS[byte]!;
      }
    }
    this.length = at + 1;
  }

  /** Writes the strings of a list in one piece, if they are ASCII with nothing to escape. Tells whether they were. */
  private plainStrings(items: string[]): boolean {
    const joined = items.join('","');
    const bytes = this.room(LONGEST_UNIT * joined.length + 5);
    const start = this.length + 1;
    const end = start + bytes.write(joined, start);
    if (end - start !== joined.length) return false;
    const { words } = this;
    words.setInt32(end, FOUR_SPACES);
    let specials = 0;
    for (let i = start; i < end; i += 4) specials += countMarked(markSpecials(words.getInt32(i, true)));
    if (specials !== 2 * (items.length - 1)) return false;
    bytes[start - 1] = bytes[end] = QUOTE;
    this.length = end + 1;
    return true;
  }

  private count(count: number): void {
    const bytes = this.room(10);
    let at = this.length + 1;
    for (let rest = count; rest >= 10; rest = (rest / 10) | 0) at++;
    for (let rest = count, i = at - 1; i >= this.length; i--, rest = (rest / 10) | 0)
      bytes[i] = 0x30 + (rest % 10);
    this.length = at;
  }

  private encode(json: string): void {
    this.length += this.room(LONGEST_UNIT * json.length).write(json, this.length);
  }

  private ascii(text: string): void {
    const bytes = this.room(text.length);
    for (let i = 0; i < text.length; i++) bytes[this.length++] = unitAt(text, i);
  }

  private byte(byte: number): void {
    this.room(1)[this.length++] = byte;
  }

  private room(needed: number): Buffer {
    if (this.length + needed > this.bytes.length) this.grow(needed);
    return this.bytes;
  }

  private grow(needed: number): void {
    const larger = Buffer.allocUnsafe(2 * this.length + needed);
    this.bytes.copy(larger, 0, 0, this.length);
    this.use(larger);
  }

  private use(bytes: Buffer): void {
    this.bytes = bytes;
    this.words = wordView(bytes);
  }
}

let shared: JsonWriter | undefined;

/** One clean value as JSON text. */
export function writeJson(value: unknown): string {
  shared ??= new JsonWriter();
  shared.length = 0;
  shared.record(value);
  return shared.take().toString();
}
