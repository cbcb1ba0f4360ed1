import * as B from '../../json/bytes.js';
import { LIMITS } from '../../limits.js';
import { leavesListOpen } from '../records/damaged-text.js';
import type { ReaderSettings } from '../records/frame.js';
import type { FrameSink } from '../records/frame-batches.js';
import type { Walker } from '../records/top-level-values.js';
import { WholeEnvelopes } from '../records/whole-envelopes.js';
import { PlainRecords } from '../records/whole-objects.js';
import { peek } from '../scanning/look-ahead.js';
import { Damage, type Cursor } from '../scanning/next-token.js';
import type { Reading } from '../scanning/text-window.js';
import { BrokenLines } from './broken-lines.js';
import { LineProbe, type LineShape } from './line-shape.js';
import { resumeAtNextValue } from './next-value.js';
import { pageGoesOn } from './page-lines.js';

const LOOKAHEAD = 256;
const LISTS_RECORDS = /^(?:\{.*?)?\[[\t ]*[{[]/s;

/**
 * Reads a drop with one record a line. A line is checked before any of it is framed, so that a broken
 * one costs only itself. A value may still span lines, as long as it is valid.
 */
export class LineReader {
  private readonly probe: LineProbe;
  private readonly broken: BrokenLines;
  /** Set where an object alone on its line is simply a record. */
  private readonly plain: PlainRecords | undefined;
  private readonly envelopes: WholeEnvelopes | undefined;
  private readonly hasPath: boolean;
  /** Whether lines have been objects. With no path, a broken list is then a piece of one, and no page. */
  private objects = false;
  /** Whether records have had commas between them. */
  private commas = false;
  /** Whether the latest broken lines left a list open. */
  private inList = false;
  /** No value that starts before this position spans lines: that was tried. */
  private triedUntil = 0;
  /** What the latest broken text was: a line that awaits a value, several lines of one value, or neither. */
  private damage: 'awaiting' | 'spread' | 'line' = 'line';

  constructor(
    private readonly cursor: Cursor,
    private readonly sink: FrameSink,
    private readonly walker: Walker,
    private readonly settings: ReaderSettings,
    /** The deepest indentation that records have shown. */
    private indent: number,
  ) {
    this.probe = new LineProbe(cursor.window, settings.syntax);
    this.broken = new BrokenLines(cursor, sink, settings.syntax);
    const isPlain = typeof settings.records !== 'object' && settings.surroundings === 'none';
    this.plain = isPlain ? new PlainRecords(cursor, sink, settings) : undefined;
    this.hasPath = typeof settings.records === 'object';
    this.envelopes =
      this.hasPath && settings.surroundings !== 'document'
        ? new WholeEnvelopes(cursor, sink, settings)
        : undefined;
  }

  /** Reads to the end of the drop. Throws `Damage` only from a page that spans lines, with no value after it. */
  *read(objects: boolean): Reading {
    this.objects = objects;
    const { window } = this.cursor;
    const { probe, broken } = this;
    for (;;) {
      if (this.sink.full) yield;
      yield* window.reach(window.at + 1);
      if (window.at >= window.end) return broken.flush();
      const from = window.at;
      const to = yield* window.awaitLineEnd(from, LIMITS.recordBytes);
      if (to === Infinity) {
        yield* this.walk('line end');
        continue;
      }
      if (broken.empty) (this.plain ?? this.envelopes)?.lines();
      if (window.at > from) {
        this.objects ||= window.slice(from, window.at).includes(B.OPEN_OBJECT);
        continue;
      }
      const shape = probe.look(from, to);
      if (shape === 'blank') {
        window.at = Math.min(to + 1, window.end);
      } else if (!broken.empty && (yield* this.belongsToDamage(shape, to))) {
        this.extendDamage(to);
      } else if (shape === 'whole') {
        this.objects ||= window.byte(probe.start) === B.OPEN_OBJECT;
        this.commas ||= probe.comma;
        if (probe.prefixed) window.at = probe.start;
        this.indent = Math.max(this.indent, probe.indent);
        yield* this.walk(to);
      } else {
        yield* this.readUnfinished(shape, to);
      }
    }
  }

  /** The indented lines of a broken value are its inside, however whole they look, unless they run on with no commas. */
  private *belongsToDamage(shape: LineShape, to: number): Reading<boolean> {
    const { probe, damage } = this;
    const { window } = this.cursor;
    // What stands before the brace is then a key of the broken value.
    if (probe.prefixed && /["']\s*:\s*$/.test(window.text(window.at, probe.start).slice(-16))) return true;
    if (shape === 'whole' && (yield* this.isNested(to))) return true;
    if (probe.indent > this.indent) {
      if (shape !== 'whole') return true;
      if (damage === 'line' || probe.comma) return damage !== 'line';
      yield* window.reach(to + LOOKAHEAD);
      const after = window.text(to, to + LOOKAHEAD);
      return !/^\s*[{[]/.test(after);
    }
    return damage === 'spread' && B.closes(window.byte(probe.start));
  }

  /** In a list that broken text left open, a value with a comma or a closing bracket after it is an item. */
  private *isNested(end: number): Reading<boolean> {
    if (!this.inList) return false;
    const follower = yield* peek(this.cursor, end);
    return B.closes(follower) || (!this.commas && (this.probe.comma || follower === B.COMMA));
  }

  private *readUnfinished(shape: LineShape, to: number): Reading {
    const { window } = this.cursor;
    const { start, indent, brokenAt, last, prefixed, values } = this.probe;
    const end = shape === 'open' && start >= this.triedUntil ? yield* this.endOfSpread(to) : undefined;
    if (end !== undefined && end !== Infinity) {
      if (yield* this.isNested(end)) return this.extendDamage(end);
      if (prefixed) window.at = start;
      return yield* this.walk(end);
    }
    if (end === Infinity && !(this.plain && window.byte(start) === B.OPEN_OBJECT))
      return yield* this.walkFreely();
    const text = window.text(start, to);
    // A value that ends, with debris after it, may be a piece of a record that lost its start.
    if (values === 0 && !this.inList && this.mayBePage(text)) {
      if (yield* pageGoesOn(this.cursor, start, to, indent)) return yield* this.walkFreely();
      if (LISTS_RECORDS.test(text)) return yield* this.walk(to);
    }
    this.broken.add(start, to, brokenAt);
    const awaits = B.opens(last) || (shape === 'open' && (last === B.COLON || last === B.COMMA));
    this.damage = awaits ? 'awaiting' : 'line';
    this.inList ||= leavesListOpen(text);
    window.at = to;
  }

  private extendDamage(to: number): void {
    const { window } = this.cursor;
    this.broken.extend(window.at, to);
    this.damage = 'spread';
    window.at = to;
  }

  private endDamage(): void {
    this.broken.flush();
    this.inList = false;
  }

  private mayBePage(line: string): boolean {
    if (this.hasPath) return /^[{[]/.test(line);
    return (
      this.settings.records === 'items' && (this.objects ? line.trimEnd() === '[' : line.startsWith('['))
    );
  }

  /** Frames the records of a page that spans lines, and is damaged or too long to check first. */
  private *walkFreely(): Reading {
    const { cursor, sink, walker } = this;
    this.endDamage();
    try {
      yield* walker.topLevelValue();
    } catch (damage) {
      if (!(damage instanceof Damage && (yield* resumeAtNextValue(cursor, sink, damage, walker.start))))
        throw damage;
    }
  }

  /** Where the lines that continue an open one end validly: Infinity if far away, undefined if they do not. */
  private *endOfSpread(lineEnd: number): Reading<number | undefined> {
    const { window } = this.cursor;
    let shape: LineShape = 'open';
    let end = lineEnd;
    while (shape === 'open') {
      yield* window.reach(end + 1);
      if (end >= window.end) break;
      const from = end;
      this.triedUntil = from;
      end = yield* window.awaitLineEnd(from + 1, LIMITS.recordBytes);
      if (end - window.at > LIMITS.recordBytes) return Infinity;
      shape = this.probe.lookOn(from, end);
    }
    return shape === 'whole' ? end : undefined;
  }

  /** Frames the records up to `end`. Damage costs the rest of that text. */
  private *walk(end: number | 'line end'): Reading {
    const { window } = this.cursor;
    this.endDamage();
    window.fenceAt(end);
    try {
      while (yield* this.walker.topLevelValue());
    } catch (damage) {
      if (!(damage instanceof Damage)) throw damage;
      if (end === 'line end') yield* window.skipLine();
      else window.at = end;
      this.sink.problem(damage.mark, damage.issue);
    }
    window.unfence();
    this.sink.release();
  }
}
