import { failed } from '../core/fail.js';
import { convert } from '../core/node.js';
import { Tracker, STOP, type Surroundings } from '../core/tracker.js';
import { messageOf } from '../errors.js';
import type { Feed } from '../feed/feed.js';
import { wholeIssue, type Issue } from '../issue.js';
import { isRecord } from '../json/js-values.js';
import { Parser } from '../json/parser.js';
import { writeJson } from '../json/writer.js';
import { parseFrame, Unreadable } from '../reader/read-drop.js';
import type { Frame } from '../reader/records/frame.js';
import { rejectFrame, type Reject } from './reject.js';
import { FrameSurroundings } from './surroundings.js';
import { tallyOf, type Tally } from './tally.js';

type Outcome<Clean> = ({ ok: true; record: unknown } & Clean) | { ok: false; reject: Reject };

/** Converts the frames of one drop, and counts what it took. The command line and the Lambdas both use this. */
export class Conversion {
  private readonly around: FrameSurroundings;
  private readonly tracker: Tracker;
  private readonly parser: Parser;

  /** Throws `LookupError` if a table that the feed needs is missing or unusable. */
  constructor(
    private readonly feed: Feed,
    private readonly drop: { source: string; key: string; lookups: Surroundings['lookups'] },
  ) {
    this.around = new FrameSurroundings(feed, drop.key, drop.lookups);
    this.tracker = new Tracker(feed.rules, this.around);
    this.parser = new Parser(feed.reader.syntax, true);
    for (const need of feed.lookupNeeds) need.prepare(this.tracker);
  }

  /** Never throws: bad data is an outcome. */
  convert(frame: Frame): Outcome<{ json: string }> {
    const outcome = this.convertRecord(frame);
    return outcome.ok ? { ok: true, record: outcome.record, json: writeJson(outcome.record) } : outcome;
  }

  /** The same, for a caller that writes the record itself. */
  convertRecord(frame: Frame): Outcome<unknown> {
    const { feed, tracker } = this;
    tracker.reset();
    const raw = parseFrame(frame, this.parser);
    if (raw instanceof Unreadable) return { ok: false, reject: this.reject(frame, [raw.issue]) };
    this.around.moveTo(frame);
    try {
      const { rewrite } = feed.rules;
      const value = convert(feed.node, rewrite ? rewrite(raw) : raw, tracker);
      if (!failed(value)) return { ok: true, record: feed.omitNulls ? withoutNulls(value) : value };
    } catch (error) {
      // Only the stack or the longest string can run out here, on a record that is extreme in some way.
      if (error !== STOP)
        tracker.issues.push(
          wholeIssue('limit', `The record is too deep or too large to convert: ${messageOf(error)}`),
        );
    }
    return { ok: false, reject: this.reject(frame, tracker.issues) };
  }

  /** Rejects the frame that was converted last, and takes it out of the tally. */
  reject(frame: Frame, issues: Issue[]): Reject {
    this.tracker.counters.forgetRecord();
    return rejectFrame(this.drop.source, frame, issues);
  }

  tally(): Tally {
    return tallyOf(this.tracker.counters);
  }
}

function withoutNulls(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutNulls);
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, member]) => (member === null ? [] : [[key, withoutNulls(member)]])),
  );
}
