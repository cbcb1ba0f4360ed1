import { CR, END, LF } from '../../json/bytes.js';
import { LIMITS } from '../../limits.js';

/** Work that pauses, by yielding, whenever it needs more input or has made enough frames. */
export type Reading<T = void> = Generator<void, T, void>;

/** This much of the text before the reading position stays in the window, to tell how its line starts. */
export const LOOKBEHIND = 256;
const SMALLEST_STORE = 64 * 1024;
/** Text that has waited this long is mostly a drop's only line, which waits up to the limit of a record. */
const LONG_WAIT = 1024 * 1024;

/**
 * A sliding window on the drop's UTF-8 text. Positions count from the start of the text. Bytes in
 * the window are never overwritten, so frames can point into it.
 */
export class TextWindow {
  bytes: Buffer = Buffer.alloc(0);
  /** The position of `bytes[0]`. */
  base = 0;
  /** The reading position. */
  at = 0;
  /** Text from here on must stay in the window, although `at` has passed it. */
  pinned = Infinity;
  private store: Buffer = this.bytes;
  private closed = false;
  /** While set, the text seems to end here. */
  private fence = Infinity;
  private fenceAtNextBreak = false;
  private readonly breaks = new LineBreaks(this);

  /** The position after the last byte that has arrived. */
  get filled(): number {
    return this.base + this.bytes.length;
  }

  /** The position after the last byte that can be read now. */
  get end(): number {
    return Math.min(this.filled, this.fence);
  }

  /** Whether nothing will come after `end`. */
  get done(): boolean {
    return this.closed || this.fence !== Infinity;
  }

  /** The first position that the next `append` will keep. */
  get kept(): number {
    return Math.min(this.at, this.pinned);
  }

  append(chunk: Uint8Array): void {
    const { filled } = this;
    const kept = Math.max(this.base, this.kept - LOOKBEHIND);
    let length = this.bytes.length;
    if (length + chunk.length > this.store.length) {
      length = filled - kept;
      const least = length > LONG_WAIT ? LIMITS.recordBytes + LONG_WAIT : SMALLEST_STORE;
      // An archive may hold many small texts, each of one chunk.
      this.store = Buffer.allocUnsafe(Math.max(filled === 0 ? 0 : least, 2 * length + chunk.length));
      this.bytes.copy(this.store, 0, kept - this.base);
      this.base = kept;
    }
    this.store.set(chunk, length);
    this.bytes = this.store.subarray(0, length + chunk.length);
    if (this.fenceAtNextBreak && this.fence === Infinity) this.fence = this.breaks.next(filled);
  }

  close(): void {
    this.closed = true;
  }

  byte(at: number): number {
    return at < this.end ? this.bytes[at - this.base]! : END;
  }

  slice(from: number, to: number): Buffer {
    return this.bytes.subarray(from - this.base, Math.min(to, this.end) - this.base);
  }

  /** A stretch of the text with one character a byte, for patterns. */
  text(from: number, to: number): string {
    return this.bytes.toString('latin1', from - this.base, Math.min(to, this.end) - this.base);
  }

  /** Waits until the text reaches `position`, or ends. */
  *reach(position: number): Reading {
    while (this.end < position && !this.done) yield;
  }

  /** The end of the line that holds `from`, or Infinity if that has not arrived yet. */
  lineEnd(from: number): number {
    const found = this.breaks.next(from);
    return found === Infinity && this.closed ? this.filled : found;
  }

  /** Waits for the end of the line that holds `from`. Gives Infinity if it is more than `most` bytes away. */
  *awaitLineEnd(from: number, most: number): Reading<number> {
    let end: number;
    while ((end = this.lineEnd(from)) === Infinity && this.filled - from <= most) yield;
    return end - from > most ? Infinity : end;
  }

  /** The same, where a fence ends the line too. */
  *awaitReadableLineEnd(from: number, most: number): Reading<number> {
    if (this.fence === Infinity) return yield* this.awaitLineEnd(from, most);
    const end = Math.min(this.lineEnd(from), this.fence);
    return end - from > most ? Infinity : end;
  }

  /** Moves to the end of the current line, however far that is. */
  *skipLine(): Reading {
    while (this.lineEnd(this.at) === Infinity) {
      this.at = this.filled;
      yield;
    }
    this.at = this.lineEnd(this.at);
  }

  /** Makes the text seem to end at `position`, or with the current line, until `unfence`. */
  fenceAt(position: number | 'line end'): void {
    this.fenceAtNextBreak = position === 'line end';
    this.fence = position === 'line end' ? this.breaks.next(this.at) : position;
  }

  unfence(): void {
    this.fenceAt(Infinity);
  }
}

/** Finds line breaks without searching the same bytes twice. */
export class LineBreaks {
  private readonly feeds: ByteFinder;
  private readonly returns: ByteFinder;

  constructor(window: TextWindow) {
    this.feeds = new ByteFinder(window, LF);
    this.returns = new ByteFinder(window, CR);
  }

  /** The first LF or CR from `from` on, or Infinity. */
  next(from: number): number {
    return Math.min(this.feeds.next(from), this.returns.next(from));
  }
}

class ByteFinder {
  /** The byte is nowhere from `from` up to `to`. */
  private from = 0;
  private to = 0;

  constructor(
    private readonly window: TextWindow,
    private readonly byte: number,
  ) {}

  next(from: number): number {
    const { bytes, base } = this.window;
    // After damage the reader looks ahead and comes back, and must not search all that is ahead again.
    if (from < this.from && !bytes.subarray(from - base, this.from - base).includes(this.byte))
      this.from = from;
    if (from < this.from || from > this.to) this.from = this.to = from;
    const at = this.to - base;
    if (at >= bytes.length) return Infinity;
    if (bytes[at] === this.byte) return this.to;
    const found = bytes.indexOf(this.byte, at);
    this.to = base + (found < 0 ? bytes.length : found);
    return found < 0 ? Infinity : this.to;
  }
}
