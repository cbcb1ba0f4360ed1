import { isUtf8 } from 'node:buffer';
import { APOSTROPHE, characterAt, END, SLASH } from './bytes.js';
import { ParseFailure, STRICT_HINT, type Syntax } from './syntax.js';
import { wordView } from './words.js';

const VIEW_BYTES = 32 * 1024;
const NO_BYTES = Buffer.alloc(0);
const NO_WORDS = wordView(NO_BYTES);

/**
 * A reading position in a range of UTF-8. Plain strings are sliced from a latin1 view of the bytes, so
 * that only those with high bytes are ever decoded.
 */
export class SourceText {
  protected at = 0;
  private start = 0;
  protected end = 0;
  protected bytes: Buffer = NO_BYTES;
  protected words: DataView = NO_WORDS;
  /** `bytes` from `viewStart` to `viewEnd`, a character a byte. */
  private view = '';
  private viewStart = 0;
  private viewEnd = 0;

  /** `sharesViews` is for many values in the same bytes, which must then not change. */
  constructor(
    protected readonly syntax: Syntax,
    private readonly sharesViews = false,
  ) {}

  protected begin(bytes: Buffer, start: number, end: number): void {
    if (bytes !== this.bytes) {
      this.bytes = bytes;
      this.words = wordView(bytes);
      this.viewStart = this.viewEnd = -1;
    }
    this.at = this.start = start;
    this.end = end;
  }

  /** Some bytes as text, a character a byte. */
  protected slice(from: number, to: number): string {
    if (to > this.viewEnd || from < this.viewStart) this.moveView(from, to);
    return this.view.slice(from - this.viewStart, to - this.viewStart);
  }

  private moveView(from: number, to: number): void {
    const last = this.sharesViews ? this.bytes.length : this.end;
    this.viewStart = from;
    this.viewEnd = Math.max(to, Math.min(last, from + VIEW_BYTES));
    this.view = this.bytes.toString('latin1', from, this.viewEnd);
  }

  protected decode(from: number, to: number): string {
    const text = this.bytes.toString('utf8', from, to);
    if (text.includes('\ufffd')) this.checkEncoding(from, to);
    return text;
  }

  protected checkEncoding(from: number, to: number): void {
    if (isUtf8(this.bytes.subarray(from, to))) return;
    throw new ParseFailure(
      'encoding',
      "Found bytes that are not valid in the drop's encoding. If it was saved in another, name that in the feed's `encoding`, such as 'windows-1252' or 'shift_jis'.",
      from - this.start,
    );
  }

  protected expected(what: string, hint = ''): never {
    const byte = this.at < this.end ? this.bytes[this.at] : END;
    const help = hint || (this.syntax.strict && (byte === APOSTROPHE || byte === SLASH) ? STRICT_HINT : '');
    return this.fail(`Expected ${what}, found ${characterAt(this.bytes, this.at, this.end)}. ${help}`.trim());
  }

  protected fail(message: string, code: ParseFailure['code'] = 'syntax'): never {
    // Bytes that are not text explain more than the syntax error that they cause.
    if (code === 'syntax' && this.at < this.end && this.bytes[this.at]! >= 0x80)
      this.checkEncoding(this.at, this.end);
    throw new ParseFailure(code, message, this.at - this.start);
  }
}
