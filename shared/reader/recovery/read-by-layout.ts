import { wholeIssue } from '../../issue.js';
import * as B from '../../json/bytes.js';
import { Cursor, Damage } from '../scanning/next-token.js';
import { FrameSink } from '../records/frame-batches.js';
import type { Frame, ReaderSettings, TextOrigin } from '../records/frame.js';
import type { Reading } from '../scanning/text-window.js';
import { judgeLayout, recordsResume } from './judge-layout.js';
import { LineReader } from './read-by-line.js';
import { nameOtherFormat, SNIFFED_BYTES } from '../text/other-formats.js';
import { Walker } from '../records/top-level-values.js';

/** Cuts UTF-8 text into frames. The frames are the same however the text is split into chunks. */
export class Framer {
  private readonly cursor: Cursor;
  private readonly sink: FrameSink;
  private readonly walker: Walker;
  private readonly reading: Reading;

  constructor(
    private readonly settings: ReaderSettings,
    origin?: TextOrigin,
  ) {
    this.cursor = new Cursor(settings.syntax.strict);
    this.cursor.locator.origin = origin?.offset ?? 0;
    this.sink = new FrameSink(this.cursor, origin);
    this.walker = new Walker(this.cursor, this.sink, settings);
    this.reading = this.read();
  }

  /** `widths` says, for transcoded text, how many source bytes each byte stands for. */
  *push(chunk: Uint8Array, widths?: Uint8Array): Generator<Frame[]> {
    const { window, locator } = this.cursor;
    locator.moveTo(window.kept);
    if (widths) locator.addWidths(widths);
    window.append(chunk);
    yield* this.resume();
    yield this.sink.drain();
  }

  /** `cutOff` says why the text is known to be incomplete. */
  *finish(cutOff?: string): Generator<Frame[]> {
    this.cursor.window.close();
    yield* this.resume();
    this.sink.release();
    const frames = this.sink.drain();
    yield cutOff === undefined ? frames : this.withCutOff(frames, cutOff);
  }

  /** Reads until the input runs out. The last frame is left in the sink, since `finish` may have to amend it. */
  private *resume(): Generator<Frame[]> {
    for (this.reading.next(); this.sink.full; this.reading.next()) yield this.sink.drain(1);
  }

  /** The cut and the damage that it caused are one reject. */
  private withCutOff(frames: Frame[], cutOff: string): Frame[] {
    const { sink } = this;
    const { window, locator } = this.cursor;
    const end = locator.place(window.end);
    const last = frames.at(-1);
    if (
      last &&
      last.offset + last.length === end.offset &&
      (last.problem || !B.closes(last.bytes[last.end - 1]))
    ) {
      last.problem = wholeIssue(
        last.problem?.code === 'limit' ? 'limit' : 'syntax',
        `${cutOff} ${last.problem?.message ?? ''}`.trim(),
      );
      return frames;
    }
    sink.problem({ ...end, excerpt: Buffer.alloc(0) }, wholeIssue('syntax', cutOff));
    return [...frames, ...sink.drain()];
  }

  private *read(): Reading {
    const otherFormat = yield* this.sniff();
    if (otherFormat) {
      const mark = yield* this.cursor.mark();
      yield* this.skipAll();
      return this.sink.problem(mark, wholeIssue('syntax', otherFormat));
    }
    const layout = yield* judgeLayout(this.cursor.window, this.settings.syntax);
    try {
      const indent = layout.kind === 'lines' ? layout.indent : yield* this.readFreely(layout.kind === 'long');
      if (indent !== undefined)
        yield* new LineReader(this.cursor, this.sink, this.walker, this.settings, indent).read();
    } catch (damage) {
      if (!(damage instanceof Damage)) throw damage;
      yield* this.skipAll();
      this.rejectRest(damage);
    }
  }

  private *sniff(): Reading<string | undefined> {
    const { window } = this.cursor;
    // A stream of records should not have to wait for a full block.
    const startsWell = (): boolean => B.opens(window.byte(0)) && window.lineEnd(0) < 256;
    while (window.end < SNIFFED_BYTES && !window.done && !startsWell()) yield;
    return nameOtherFormat(window.slice(0, SNIFFED_BYTES).toString('latin1'));
  }

  /**
   * Reads values wherever they stand. If the first line was too long to judge, or is where the damage
   * starts, one record a line may still follow it: then this stops there and gives their indentation.
   */
  private *readFreely(longFirstLine: boolean): Reading<number | undefined> {
    const { cursor, walker } = this;
    const { window, locator } = cursor;
    const lineNow = (): number => locator.place(window.at).line;
    yield* cursor.next(true);
    const firstLine = lineNow();
    try {
      while (yield* walker.topLevelValue()) {
        if (longFirstLine && lineNow() === firstLine && (yield* this.atLineEnd())) return 0;
      }
      return undefined;
    } catch (damage) {
      if (!(damage instanceof Damage) || damage.mark.line !== firstLine) throw damage;
      // A value that was open for some lines may have records inside it, which must not be framed.
      if (!longFirstLine && B.opens(damage.mark.excerpt[0])) throw damage;
      do {
        yield* window.skipLine();
        if (window.at >= window.end) throw damage;
        window.at++;
        yield* window.reach(window.at + 1);
      } while (!(yield* recordsResume(window, this.settings.syntax)));
      const message = `${damage.issue.message} The next record that can be read is on line ${lineNow()}.`;
      this.sink.problem(damage.mark, wholeIssue(damage.issue.code, message));
      return 0;
    }
  }

  private *atLineEnd(): Reading<boolean> {
    const { window } = this.cursor;
    yield* window.reach(window.at + 1);
    return window.byte(window.at) === B.LF || window.byte(window.at) === B.CR;
  }

  private rejectRest({ mark, issue }: Damage): void {
    const rest =
      mark.excerpt.length > 0 && !issue.message.endsWith('cut off.')
        ? ' Nothing from here on can be read.'
        : '';
    this.sink.problem(mark, wholeIssue(issue.code, issue.message + rest));
  }

  private *skipAll(): Reading {
    const { window } = this.cursor;
    for (window.at = window.end; !window.done; window.at = window.end) yield;
  }
}
