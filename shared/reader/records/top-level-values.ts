import { wholeIssue } from '../../issue.js';
import { closes, COLON, COMMA, END, OPEN_LIST, opens } from '../../json/bytes.js';
import { parse } from '../../json/parser.js';
import { ParseFailure } from '../../json/syntax.js';
import { LIMITS, sizeText } from '../../limits.js';
import { Damage, type Cursor } from '../scanning/next-token.js';
import type { Reading } from '../scanning/text-window.js';
import { EnvelopeWalker } from './follow-path.js';
import type { Envelope, ReaderSettings } from './frame.js';
import type { FrameSink } from './frame-batches.js';
import { RecordWalker } from './record-lists.js';

/** Finds the records in top-level values. Throws `Damage` where it loses the structure. */
export class Walker {
  private readonly records: RecordWalker;
  private readonly envelopes: EnvelopeWalker;

  constructor(
    private readonly cursor: Cursor,
    private readonly sink: FrameSink,
    private readonly settings: ReaderSettings,
  ) {
    this.records = new RecordWalker(cursor, sink, settings);
    this.envelopes = new EnvelopeWalker(cursor, sink, settings, this.records);
  }

  /** Reads the next top-level value, if there is one. */
  *topLevelValue(): Reading<boolean> {
    const { cursor, sink } = this;
    if (sink.full) yield;
    let first: number;
    while ((first = yield* cursor.next(true)) === COMMA && !cursor.strict) cursor.window.at++;
    if (first === END) return false;
    if (closes(first) || first === COLON) throw this.records.withHeld(yield* cursor.unexpected('a value'));
    try {
      if (this.settings.surroundings !== 'document' || (yield* this.holdDocument()))
        yield* this.recordsOf(first);
    } finally {
      sink.envelope = undefined;
    }
    return true;
  }

  private *recordsOf(first: number): Reading {
    const { records } = this.settings;
    if (!opens(first)) yield* this.topLevelScalar();
    else if (typeof records === 'object') yield* this.envelopes.read(records);
    else if (records === 'items' && first === OPEN_LIST) yield* this.records.list();
    else yield* this.records.record();
  }

  /** A stray word or a key here means that the text is not a sequence of values at all. */
  private *topLevelScalar(): Reading {
    const { cursor, sink, settings } = this;
    const start = cursor.window.at;
    const oversized = yield* cursor.skipValue(LIMITS.recordBytes, 'The record');
    if (oversized) return this.records.tooBig(oversized);
    const { bytes, base, at } = cursor.window;
    const value = parse(bytes, start - base, at - base, settings.syntax);
    const mark = yield* cursor.mark(start);
    if (value instanceof ParseFailure && value.code === 'syntax') {
      const damage = new Damage(mark, wholeIssue('syntax', value.message));
      const { held } = sink;
      throw held?.line === mark.line && !opens(held.bytes[held.start])
        ? this.records.withHeld(damage)
        : damage;
    }
    this.records.refuseKey(mark, at - start);
    if (typeof settings.records !== 'object') return sink.record(start, at);
    mark.excerpt = mark.excerpt.subarray(0, at - start);
    this.envelopes.lacksPath(mark, settings.records, []);
  }

  /** References point anywhere in the top-level value, so it is read whole first. Tells whether it fits. */
  private *holdDocument(): Reading<boolean> {
    const { cursor, sink } = this;
    const { window } = cursor;
    const start = window.at;
    const name = 'A document with references';
    let envelope: Omit<Envelope, 'id'>;
    try {
      const oversized = yield* cursor.skipValue(LIMITS.documentBytes, name);
      if (oversized) {
        const message = `${name} is over the limit of ${sizeText(LIMITS.documentBytes)}. Ask for smaller documents.`;
        sink.problem(oversized, wholeIssue('limit', message));
        return false;
      }
      envelope = { bytes: window.slice(start, window.at), problem: undefined };
    } catch (damage) {
      if (!(damage instanceof Damage) || damage.issue.code === 'limit') throw damage;
      envelope = { bytes: Buffer.alloc(0), problem: damage.issue.message };
    }
    window.at = start;
    sink.envelope = { id: cursor.locator.offsetOf(start), ...envelope };
    return true;
  }
}
