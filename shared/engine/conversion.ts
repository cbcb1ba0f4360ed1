import { failed } from '../core/fail.js';
import { Tracker, type Surroundings } from '../core/tracker.js';
import type { Feed } from '../feed/feed.js';
import type { Issue } from '../issue.js';
import { Parser } from '../json/parser.js';
import type { Raw } from '../json/raw.js';
import { writeJson } from '../json/writer.js';
import type { Frame } from '../reader/records/frame.js';
import { parseFrame, Unreadable } from '../reader/records/parse-frame.js';
import { convertValue } from './convert-value.js';
import { withRecordsHint } from './records-hint.js';
import { rejectFrame, type Reject } from './reject.js';
import { Rows } from './rows.js';
import { FrameSurroundings } from './surroundings.js';
import { tallyOf, type Tally } from './tally.js';

type Outcome<Clean> = ({ ok: true; record: unknown } & Clean) | { ok: false; reject: Reject };

/** Converts the frames of one drop, and counts what it took. The command line and the Lambdas both use this. */
export class Conversion {
  private readonly around: FrameSurroundings;
  private readonly tracker: Tracker;
  private readonly parser: Parser;
  private readonly rows: Rows | undefined;
  private skipped = 0;

  /** Throws `LookupError` if a table that the feed needs is missing or unusable. */
  constructor(
    private readonly feed: Feed,
    private readonly drop: { source: string; key: string; lookups: Surroundings['lookups'] },
    /** With `onlyWritten`, a clean record is fit for the writer and nothing else. */
    { onlyWritten = false } = {},
  ) {
    this.around = new FrameSurroundings(feed, drop.key, drop.lookups);
    this.tracker = new Tracker(feed.rules, this.around, onlyWritten && !feed.omitNulls);
    this.parser = new Parser(feed.reader.syntax, true);
    this.rows = feed.reader.columns && new Rows(feed.reader.columns, this.around);
    for (const need of feed.lookupNeeds) need.prepare(this.tracker);
  }

  /** Never throws: bad data is an outcome. A record that the feed skips has none. */
  convert(frame: Frame): Outcome<{ json: string }> | undefined {
    const outcome = this.convertRecord(frame);
    return outcome?.ok ? { ok: true, record: outcome.record, json: writeJson(outcome.record) } : outcome;
  }

  /** The same, for a caller that writes the record itself. */
  convertRecord(frame: Frame): Outcome<unknown> | undefined {
    const { feed, tracker } = this;
    const raw = this.rawOf(frame);
    if (raw instanceof Unreadable) return { ok: false, reject: this.reject(frame, [raw.issue]) };
    const record = convertValue(feed, raw, tracker);
    if (failed(record))
      return { ok: false, reject: this.reject(frame, withRecordsHint(feed, raw, tracker.issues)) };
    if (record !== undefined) return { ok: true, record };
    this.skipped++;
    return undefined;
  }

  /** Starts on a frame, and gives its record as the converters see it: a row as an object. */
  rawOf(frame: Frame): Raw | Unreadable {
    this.tracker.reset();
    const raw = parseFrame(frame, this.parser);
    if (raw instanceof Unreadable) return raw;
    this.around.moveTo(frame);
    return this.rows ? this.rows.objectOf(raw, frame, this.tracker) : raw;
  }

  /** Rejects the frame that was converted last, and takes it out of the tally. */
  reject(frame: Frame, issues: Issue[]): Reject {
    this.tracker.counters.forgetRecord();
    return rejectFrame(this.drop.source, frame, issues);
  }

  tally(): Tally {
    return { ...tallyOf(this.tracker.counters), ...(this.skipped > 0 && { skipped: this.skipped }) };
  }
}
