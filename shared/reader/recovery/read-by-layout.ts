import { wholeIssue } from '../../issue.js';
import * as B from '../../json/bytes.js';
import { Cursor, Damage } from '../scanning/next-token.js';
import { FrameSink } from '../records/frame-batches.js';
import type { Frame, ReaderSettings, TextOrigin } from '../records/frame.js';
import type { Reading } from '../scanning/text-window.js';
import { guardLength, wrapperHint } from '../scanning/wrappers.js';
import { judgeLayout, recordsResume } from './judge-layout.js';
import { resumeAtNextValue } from './next-value.js';
import { LineReader } from './read-by-line.js';
import { nameOtherFormat, SNIFFED_BYTES } from '../text/other-formats.js';
import { Walker } from '../records/top-level-values.js';

/** Cuts UTF-8 text into frames. The frames are the same however the text is split into chunks. */
export class Framer {
  private readonly cursor: Cursor;
  private readonly sink: FrameSink;
  private readonly walker: Walker;
  private readonly reading: Reading;
  /** Names the option that would read the text's first line, if one would. */
  private hint: string | undefined;

  constructor(
    private readonly settings: ReaderSettings,
    origin?: TextOrigin,
  ) {
    this.cursor = new Cursor(settings.syntax);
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
        yield* new LineReader(this.cursor, this.sink, this.walker, this.settings, indent).read(
          layout.kind === 'lines' && layout.objects === true,
        );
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
    const { syntax } = this.settings;
    const head = window.text(0, SNIFFED_BYTES);
    this.hint = wrapperHint(head, syntax);
    if (!syntax.strict) window.at = guardLength(head);
    // A log's first lines may look like a table or like markup.
    const isLog = syntax.linePrefix && /\{.*\}\s*$/m.test(head) && !head.includes('\0');
    return isLog ? undefined : nameOtherFormat(head);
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
    for (;;) {
      try {
        if (!(yield* walker.topLevelValue())) return undefined;
        if (longFirstLine && lineNow() === firstLine && (yield* this.atLineEnd())) return 0;
      } catch (damage) {
        if (!(damage instanceof Damage)) throw damage;
        // A value that was open for some lines may have records inside it, which must not be framed.
        if (damage.mark.line === firstLine && (longFirstLine || !B.opens(damage.mark.excerpt[0])))
          return yield* this.resumeAtRecords(damage);
        if (!(yield* resumeAtNextValue(cursor, this.sink, damage, walker.start))) throw damage;
      }
    }
  }

  private *resumeAtRecords(damage: Damage): Reading<number> {
    const { window, locator } = this.cursor;
    do {
      yield* window.skipLine();
      if (window.at >= window.end) throw damage;
      window.at++;
      yield* window.reach(window.at + 1);
    } while (!(yield* recordsResume(window, this.settings.syntax)));
    const { line } = locator.place(window.at);
    this.reject(damage, `${damage.issue.message} The next record that can be read is on line ${line}.`);
    return 0;
  }

  private *atLineEnd(): Reading<boolean> {
    const { window } = this.cursor;
    yield* window.reach(window.at + 1);
    return window.byte(window.at) === B.LF || window.byte(window.at) === B.CR;
  }

  private rejectRest(damage: Damage): void {
    const { mark, issue } = damage;
    const rest =
      mark.excerpt.length > 0 && !issue.message.endsWith('cut off.')
        ? ' Nothing from here on can be read.'
        : '';
    this.reject(damage, issue.message + rest);
  }

  private reject({ mark, issue }: Damage, message: string): void {
    const hint =
      mark.line === 1 && this.hint
        ? this.hint
        : wrapperHint(mark.column === 1 ? mark.excerpt.toString('latin1') : '', this.settings.syntax);
    this.sink.problem(mark, wholeIssue(issue.code, hint ? `${message} ${hint}` : message));
  }

  private *skipAll(): Reading {
    const { window } = this.cursor;
    for (window.at = window.end; !window.done; window.at = window.end) yield;
  }
}
