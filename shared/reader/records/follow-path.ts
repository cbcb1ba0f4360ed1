import { wholeIssue } from '../../issue.js';
import { APOSTROPHE, END, OPEN_OBJECT, QUOTE } from '../../json/bytes.js';
import { quote, quoteAll } from '../../json/raw.js';
import { LIMITS } from '../../limits.js';
import { positionOf } from '../../path.js';
import { Damage, type Cursor, type Mark } from '../scanning/next-token.js';
import type { Reading } from '../scanning/text-window.js';
import { headerColumns } from './column-names.js';
import { rejectUpTo } from './damaged-text.js';
import { TextWalker } from './enter-text.js';
import { EnvelopeText } from './envelope-text.js';
import type { Envelope, Link, ReaderSettings, RecordsPath } from './frame.js';
import type { FrameSink } from './frame-batches.js';
import { ItemLines } from './item-lines.js';
import { MemberReader } from './members.js';
import type { RecordWalker } from './record-lists.js';
import { WholeEnvelopes } from './whole-envelopes.js';

const LISTED_KEYS = 12;
const NO_BYTES = Buffer.alloc(0);

/**
 * What a path comes to. `found`: records, or ancestors of them, which answer for themselves. `absent`:
 * nothing or null. `list`: a list where a final `*` needs an object. `other`: any other value that it cannot enter.
 */
type Outcome = 'found' | 'absent' | 'list' | 'other';

const HINTS = {
  absent: " If that means that there are no records, give the feed `empty: 'accept'`.",
  list: ' Its last * meets a list. Leave the * out for the items, or write [*].* for the members of each.',
  other: '',
};

/** The ancestor that is being read, and where in it the path has come to. */
interface Spot {
  readonly path: RecordsPath;
  readonly text: EnvelopeText;
  readonly envelope: Envelope | undefined;
  /** How many ancestors are around it. */
  readonly depth: number;
  /** The keys that led here from its start. */
  readonly keys: readonly string[];
  /** The last of them, as written. */
  readonly written: Buffer | undefined;
}

/** Follows a path to the records, and keeps the rest of each ancestor on the way. */
export class EnvelopeWalker {
  private readonly members: MemberReader;
  private readonly texts: TextWalker;
  private readonly whole: WholeEnvelopes;

  constructor(
    private readonly cursor: Cursor,
    private readonly sink: FrameSink,
    private readonly settings: ReaderSettings,
    private readonly records: RecordWalker,
  ) {
    this.members = new MemberReader(cursor, settings.syntax);
    this.texts = new TextWalker(cursor, sink, settings);
    this.whole = new WholeEnvelopes(cursor, sink, settings);
    // The top-level values are then one list of rows, whose first line is the header even if it is broken.
    if (settings.records === 'values') this.expectHeader();
  }

  /** Reads the top-level value at the reading position. */
  *read(path: RecordsPath): Reading {
    const document = this.sink.envelope;
    if (document && path.within) Object.assign(document, { link: path.within.link, isDocument: true });
    yield* this.ancestor(path, 0, 0, path.within?.link, document);
  }

  /** Reads a value from which the steps from `level` on must lead to records. A `document` is its envelope, held whole. */
  private *ancestor(
    path: RecordsPath,
    level: number,
    depth: number,
    link: Link | undefined,
    document?: Envelope,
  ): Reading {
    const { cursor, sink, settings } = this;
    const start = cursor.window.at;
    const mark = yield* cursor.mark();
    if (depth > LIMITS.depth)
      throw new Damage(
        mark,
        wholeIssue('limit', `Lists are nested deeper than the limit of ${LIMITS.depth} levels.`),
      );
    const own: Envelope | undefined =
      settings.surroundings === 'none' || document
        ? undefined
        : { bytes: NO_BYTES, problem: undefined, link, open: true, value: undefined };
    const text = new EnvelopeText(own);
    const outer = sink.envelope;
    const envelope = (sink.envelope = own ?? document);
    sink.release();
    try {
      const outcome = yield* this.descend(
        { path, text, envelope, depth, keys: [], written: undefined },
        level,
      );
      const problem = text.end(settings.syntax);
      mark.excerpt = mark.excerpt.subarray(0, cursor.window.at - start);
      if (outcome !== 'found' && !(outcome === 'absent' && settings.empty === 'accept'))
        this.lacksPath(mark, path, text.keys, outcome);
      // Offsets are ids and must rise, so this reject takes that of the last byte.
      else if (problem)
        sink.problem({ ...mark, offset: cursor.locator.offsetOf(cursor.window.at - 1) }, problem);
    } finally {
      text.abandon();
      sink.envelope = outer;
    }
  }

  /** Follows the steps from `level` on, from the value at the reading position. */
  private *descend(spot: Spot, level: number): Reading<Outcome> {
    const { window } = this.cursor;
    const { steps } = spot.path;
    const step = steps[level];
    const isLast = level === steps.length - 1;
    const first = window.byte(window.at);
    // Null, or Python's None. Any other word that starts so makes the envelope malformed.
    if (first === 0x6e || (first === 0x4e && this.settings.syntax.python))
      return yield* this.field(spot, 'absent');
    if (!step) return yield* this.arrive(spot, first);

    if (first === QUOTE || (first === APOSTROPHE && !this.cursor.strict)) {
      const contents = yield* this.texts.open(spot.path);
      if (contents === 'other' && isLast && step.kind === 'items') return yield* this.arrive(spot, first);
      if (typeof contents === 'string') return yield* this.field(spot, contents);
      spot.text.records(spot.written);
      yield* this.texts.read(contents, spot.path, level, linkTo(spot));
      return 'found';
    }
    if (step.kind === 'items') {
      if (isLast) return yield* this.arrive(spot, first);
      // Any other value is a list of one.
      return yield* this.cursor.opensList(first)
        ? this.enterList(spot, level + 1)
        : this.descend(spot, level + 1);
    }
    if (!this.cursor.opens(first)) return yield* this.field(spot, 'other');
    if (step.kind === 'key') {
      const picks = first === OPEN_OBJECT || positionOf(step.key) !== undefined;
      return yield* picks ? this.pick(spot, level, step.key) : this.enterList(spot, level);
    }
    if (first === OPEN_OBJECT) return yield* this.eachMember(spot, level, isLast);
    // PHP writes some maps as lists. The members of their items are fields, and must not be taken for records.
    return yield* isLast ? this.pick(spot, level, undefined) : this.enterList(spot, level);
  }

  /** Goes on into the member with this key or position, and keeps the others. With no key, it is a list that must be empty. */
  private *pick(spot: Spot, level: number, key: string | undefined): Reading<Outcome> {
    const { window } = this.cursor;
    const { text } = spot;
    const first = window.byte(window.at);
    let outcome: Outcome = key === undefined ? 'found' : 'absent';
    let isPicked = false;
    const acceptsEmpty = this.settings.empty === 'accept';
    text.open(spot.written, first !== OPEN_OBJECT);
    for (let position = 0, member; (member = yield* this.members.next(first, position)); position++) {
      const { name, written } = member;
      if (spot.keys.length === 0 && written && text.keys.length < LISTED_KEYS) text.keys.push(name);
      if (key === undefined) outcome = 'list';
      if (name !== key) {
        // Accepting `Results` as an empty page of `results` would lose all its records.
        if (acceptsEmpty && !isPicked && outcome === 'absent' && bare(name) === bare(key!)) outcome = 'other';
        yield* this.field({ text, written }, outcome);
        continue;
      }
      const inner = yield* this.descend({ ...spot, keys: [...spot.keys, name], written }, level + 1);
      if (!isPicked || outcome === 'absent' || inner === 'found') outcome = inner;
      isPicked = true;
    }
    text.close();
    return outcome;
  }

  private *enterList(spot: Spot, level: number): Reading<Outcome> {
    const { cursor, sink } = this;
    const { window, open } = cursor;
    const link = linkTo(spot);
    const opener = window.byte(window.at);
    const depth = open.length;
    const lines = new ItemLines(cursor);
    spot.text.records(spot.written);
    for (let more = Boolean(yield* this.members.next(opener, 0)); more;) {
      if (sink.full) yield;
      lines.note();
      try {
        if (!this.whole.item(level, link)) yield* this.ancestor(spot.path, level, spot.depth + 1, link);
        more = Boolean(yield* this.members.next(opener, 1));
      } catch (damage) {
        const next = damage instanceof Damage ? yield* lines.findNextAfter(damage) : undefined;
        if (next === undefined) throw damage;
        rejectUpTo(cursor, sink, damage as Damage, next);
        open.length = depth + 1;
        more = cursor.opens(window.byte(next)) || Boolean(yield* this.members.next(opener, 1));
      }
    }
    return 'found';
  }

  private *eachMember(spot: Spot, level: number, areRecords: boolean): Reading<Outcome> {
    const { sink } = this;
    const { window } = this.cursor;
    const outerKey = sink.key;
    spot.text.records(spot.written);
    try {
      for (let position = 0, member; (member = yield* this.members.next(OPEN_OBJECT, position)); position++) {
        sink.key = member.name;
        if (sink.full) yield;
        yield* areRecords
          ? this.records.member(window.byte(window.at))
          : this.ancestor(spot.path, level + 1, spot.depth + 1, linkTo(spot, member.name));
      }
    } finally {
      sink.key = outerKey;
    }
    return 'found';
  }

  /** The end of the path: a list of records, or one. */
  private *arrive(spot: Spot, first: number): Reading<Outcome> {
    const { records } = this;
    spot.text.records(spot.written);
    if (!this.cursor.opensList(first)) {
      yield* spot.depth === 0 && spot.keys.length === 0 ? records.record() : records.member(first);
      return 'found';
    }
    this.expectHeader();
    try {
      yield* records.list();
    } finally {
      this.sink.expectHeader(undefined);
    }
    return 'found';
  }

  private expectHeader(): void {
    const { columns, syntax } = this.settings;
    if (columns === 'header') this.sink.expectHeader((frame) => headerColumns(frame, syntax));
  }

  /** Keeps the value at the reading position in the envelope, and passes `outcome` on. */
  private *field({ text, written }: Pick<Spot, 'text' | 'written'>, outcome: Outcome): Reading<Outcome> {
    const { cursor } = this;
    const start = cursor.window.at;
    const oversized = yield* cursor.skipValue(LIMITS.envelopeBytes, 'The envelope, records aside,');
    const { at } = cursor.window;
    // A number at the very end may have lost digits.
    if (cursor.window.byte(at) !== END || !cursor.scanner.inWord || !text.isOpen)
      text.field(written, oversized ? undefined : cursor.window.slice(start, at));
    return outcome;
  }

  private lacksPath(
    mark: Mark,
    path: RecordsPath,
    keys: string[],
    outcome: keyof typeof HINTS = 'other',
  ): void {
    const found = keys.length > 0 ? `an object with ${quoteAll(keys)}` : 'none';
    const message = `Expected an envelope with records at ${quote(path.text)}, found ${found}. If the drop is right, correct the feed's \`records\`.`;
    this.sink.problem(mark, wholeIssue('envelope', message + HINTS[outcome]));
  }
}

function bare(key: string): string {
  return key.replace(/[_\- ]/g, '').toLowerCase();
}

/** Where the ancestors at a spot stand, or the one under the key that a `*` matched there. */
function linkTo({ envelope: parent, keys }: Spot, matched?: string): Link | undefined {
  return (
    parent && {
      parent,
      keys: matched === undefined ? keys : [...keys, matched],
      starred: matched !== undefined,
    }
  );
}
