import { CR, isMarkAt } from '../../json/bytes.js';
import { countMarked, markContinuations, wordView } from '../../json/words.js';
import { LineBreaks, type TextWindow } from './text-window.js';

/** Where some text starts. */
export interface Place {
  /** In the decompressed, undecoded bytes. */
  offset: number;
  line: number;
  /** In characters, from 1. */
  column: number;
}

/** Turns positions in the text into lines, columns and offsets in the undecoded bytes. It only moves forward. */
export class Locator {
  line = 1;
  column = 1;
  /** The offset of the text's first byte. */
  origin = 0;
  private at = 0;
  private lastReturn = -2;
  private readonly breaks: LineBreaks;

  /** For transcoded text: how many source bytes each of its bytes stands for, chunk by chunk. */
  private readonly widths: Uint8Array[] = [];
  private transcoded = false;
  private widthsUsed = 0;
  private measured = 0;
  private offset = 0;

  constructor(private readonly window: TextWindow) {
    this.breaks = new LineBreaks(window);
  }

  addWidths(widths: Uint8Array): void {
    this.transcoded = true;
    this.widths.push(widths);
  }

  place(position: number): Place {
    const offset = this.moveTo(position);
    return { offset, line: this.line, column: this.column };
  }

  /** Updates `line` and `column`, and gives the offset. */
  moveTo(position: number): number {
    const { bytes, base } = this.window;
    for (let found; (found = this.breaks.next(this.at)) < position; this.at = found + 1) {
      if (bytes[found - base] === CR) this.lastReturn = found;
      if (this.lastReturn !== found - 1) this.line++;
      this.column = 1;
    }
    let i = this.at - base;
    const end = position - base;
    while (this.column === 1 && i < end && isMarkAt(bytes, i)) i += 3;
    if (i < end) this.column += this.countCharacters(bytes, i, end);
    this.at = Math.max(this.at, position);
    return this.offsetOf(position);
  }

  /** Every byte of a one-line drop passes through here, so it takes sixteen at a time. */
  private countCharacters(bytes: Buffer, from: number, to: number): number {
    const view = wordView(bytes);
    let continuations = 0;
    let i = from;
    for (; i + 16 <= to; i += 16) {
      const a = view.getInt32(i, true);
      const b = view.getInt32(i + 4, true);
      const c = view.getInt32(i + 8, true);
      const d = view.getInt32(i + 12, true);
      if (((a | b | c | d) & 0x80808080) === 0) continue;
      continuations += countMarked(markContinuations(a)) + countMarked(markContinuations(b));
      continuations += countMarked(markContinuations(c)) + countMarked(markContinuations(d));
    }
    for (; i < to; i++) if ((bytes[i]! & 0xc0) === 0x80) continuations++;
    return to - from - continuations;
  }

  offsetOf(position: number): number {
    if (!this.transcoded) return this.origin + position;
    while (this.measured < position) {
      const widths = this.widths[0]!;
      const stop = Math.min(widths.length, this.widthsUsed + position - this.measured);
      this.measured += stop - this.widthsUsed;
      for (; this.widthsUsed < stop; this.widthsUsed++) this.offset += widths[this.widthsUsed]!;
      if (stop === widths.length) {
        this.widths.shift();
        this.widthsUsed = 0;
      }
    }
    return this.origin + this.offset;
  }
}
