import { CR, LF } from '../../json/bytes.js';
import { Cursor } from '../scanning/next-token.js';
import type { Frame, Link, ReaderSettings } from './frame.js';
import { FrameSink } from './frame-batches.js';
import { LONGEST, WholeEnvelopes } from './whole-envelopes.js';

/** The common case of JSON inside text: one short, sound line. Setting up a reader for each would take longer than reading it. */
export class SmallTexts {
  private readonly cursor: Cursor;
  private readonly sink: FrameSink;
  private readonly whole: WholeEnvelopes;

  constructor(private readonly settings: ReaderSettings) {
    this.cursor = new Cursor(settings.syntax);
    this.sink = new FrameSink(this.cursor);
    this.whole = new WholeEnvelopes(this.cursor, this.sink, settings);
  }

  /** The frames that a reader of its own would give, or undefined if it takes one. */
  frame(json: Buffer, level: number, link: Link | undefined): Frame[] | undefined {
    const { window, locator } = this.cursor;
    const { surroundings, syntax } = this.settings;
    if (json.length > LONGEST || surroundings === 'document' || syntax.linePrefix) return undefined;
    const line = json.at(-1) === LF ? json.subarray(0, -1) : json;
    if (line.includes(LF) || line.includes(CR)) return undefined;
    window.at = window.end;
    locator.moveTo(window.at);
    locator.origin = -window.at;
    window.append(line);
    if (!this.whole.rest(level, link)) return undefined;
    this.sink.release();
    return this.sink.drain();
  }
}
