import { wholeIssue } from '../../issue.js';
import { CLOSE_ROUND, closes, COLON, COMMA, CR, END, opens } from '../../json/bytes.js';
import { parse } from '../../json/parser.js';
import { ParseFailure } from '../../json/syntax.js';
import { LIMITS, sizeText } from '../../limits.js';
import { findEnd } from '../scanning/look-ahead.js';
import { Damage, type Cursor } from '../scanning/next-token.js';
import type { Reading } from '../scanning/text-window.js';
import { UNPAIRED } from '../scanning/value-end.js';
import { LONGEST_SCRIPT_START, scriptStart, SEMICOLON } from '../scanning/wrappers.js';
import { EnvelopeWalker } from './follow-path.js';
import type { Envelope, ReaderSettings } from './frame.js';
import type { FrameSink } from './frame-batches.js';
import { RecordWalker } from './record-lists.js';

/** Finds the records in top-level values. Throws `Damage` where it loses the structure. */
export class Walker {
  /** Where the latest top-level value starts. */
  start = 0;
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
    const { scripts } = cursor.syntax;
    let first: number;
    while (
      ((first = yield* cursor.next(true)) === COMMA && !cursor.strict) ||
      (first === SEMICOLON && scripts)
    )
      cursor.window.at++;
    if (first === END) return false;
    this.start = cursor.window.at;
    cursor.open.length = 0;
    const script = scripts && !opens(first) ? yield* this.enterScript() : undefined;
    if (script && (first = yield* cursor.next()) === END) throw yield* cursor.unexpected('a value');
    if (closes(first) || first === COLON) throw this.records.withHeld(yield* cursor.unexpected('a value'));
    try {
      if (this.settings.surroundings !== 'document' || (yield* this.holdDocument()))
        yield* this.recordsOf(first);
    } finally {
      sink.envelope = undefined;
    }
    if (script?.endsWith('(')) {
      if ((yield* cursor.next()) !== CLOSE_ROUND) throw yield* cursor.unexpected('")" after the value');
      cursor.window.at++;
    }
    return true;
  }

  /** Moves past `name =` or `name(`, if that comes next, and gives it. */
  private *enterScript(): Reading<string | undefined> {
    const { window, syntax } = this.cursor;
    yield* window.reach(window.at + LONGEST_SCRIPT_START);
    const script = scriptStart(window.text(window.at, window.at + LONGEST_SCRIPT_START), syntax);
    window.at += script?.length ?? 0;
    return script;
  }

  private *recordsOf(first: number): Reading {
    const { records } = this.settings;
    if (!this.cursor.opens(first)) yield* this.topLevelScalar();
    else if (typeof records === 'object') yield* this.envelopes.read(records);
    else if (records === 'items' && this.cursor.opensList(first)) yield* this.records.list();
    else yield* this.record();
  }

  /** An indented record that lost a brace would run on over all the others. The next one's first line shows its end. */
  private *record(): Reading {
    const { cursor, sink } = this;
    const { window, scanner } = cursor;
    const start = window.at;
    yield* window.reach(start + 2);
    if (window.byte(start + 1) > CR) return yield* this.records.record();
    yield* window.reach(start + 4);
    const isIndented = /^.[\r\n]+[\t ]/.test(window.text(start, start + 4));
    scanner.fault = '';
    const end = isIndented && cursor.mayLookAhead ? yield* findEnd(cursor, start) : undefined;
    if (end !== undefined) return sink.record(start, (window.at = end));
    if (
      scanner.fault === UNPAIRED &&
      window.bytes[scanner.faultAt - 2]! <= CR &&
      window.bytes[scanner.faultAt - 2] !== 0x09
    )
      throw new Damage(
        yield* cursor.mark(),
        wholeIssue('syntax', `The record is never closed. ${UNPAIRED}`),
        start,
      );
    yield* this.records.record();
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
    cursor.window.at = start;
    yield* this.envelopes.read(settings.records);
  }

  /** References point anywhere in the top-level value, so it is read whole first. Tells whether it fits. */
  private *holdDocument(): Reading<boolean> {
    const { cursor, sink } = this;
    const { window } = cursor;
    const start = window.at;
    const name = 'A document with references';
    let envelope: Envelope;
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
    sink.envelope = envelope;
    return true;
  }
}
