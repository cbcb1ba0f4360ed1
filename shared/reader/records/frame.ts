import type { Issue } from '../../issue.js';
import type { Raw } from '../../json/raw.js';
import type { Syntax } from '../../json/syntax.js';
import type { FieldStep, Step } from '../../path.js';
import type { Place } from '../scanning/positions.js';

/** How a feed's drops are read. */
export interface ReaderSettings {
  readonly syntax: Syntax;
  readonly encoding: string | undefined;
  /**
   * Where the records are. `items`: a top-level array's items, or any other top-level value. `values`:
   * each top-level value. A path: where it leads from each top-level value.
   */
  readonly records: 'items' | 'values' | RecordsPath;
  /** What each frame carries beside its own text: nothing, its envelope, or the whole top-level value. */
  readonly surroundings: 'none' | 'envelope' | 'document';
  readonly allOrNothing: boolean;
  /** Where the records are rows: what names their cells. The first row of each list, or one of these paths in the envelope. */
  readonly columns?: 'header' | readonly { steps: readonly FieldStep[]; starred?: true }[];
  /** `accept`: a path that is missing or null holds no records. `reject`: a drop must hold some. */
  readonly empty?: 'accept' | 'reject';
  /** For frames that are converted at once: lets the parser find where most records end, so that they are read only once. */
  readonly parsesAhead?: boolean;
}

export interface RecordsPath {
  /** As the feed has it, for messages. */
  readonly text: string;
  readonly steps: readonly Exclude<Step, { kind: 'match' }>[];
  /** Frames the JSON inside some text. It is handed in, since the framer is built on this folder. */
  readonly frameInside: (bytes: Buffer, settings: ReaderSettings) => Iterable<Frame[]>;
  /** Where this is the rest of a path, to be followed in the JSON inside some text. */
  readonly within?: { link: Link | undefined; depth: number; expanded: { bytes: number } };
}

/** Where an ancestor of some records stands in the one around it. */
export interface Link {
  readonly parent: Envelope;
  /** The keys that lead to it, or to the list or text that holds it. */
  readonly keys: readonly string[];
  /** Whether a `*` matched the last of them. */
  readonly starred: boolean;
}

/**
 * One ancestor of some records: a top-level value, an item of a list on their path, a member that a
 * `*` matched, or the JSON inside some text. A record's envelope is the chain of its ancestors.
 */
export interface Envelope {
  id?: number;
  /** JSON, as far as it could be read, with null where the path goes on. */
  bytes: Buffer;
  /** Why `bytes` may lack fields. */
  problem: string | undefined;
  link?: Link;
  /** Whether its end is still to come, and with it `bytes` and `problem`. */
  open?: boolean;
  /** Whether it is a document inside text. The references in it are its own. */
  isDocument?: boolean;
  /** The value of `bytes`, where it was parsed ahead. */
  value?: Raw;
}

/** An envelope and those around it, from the inside out. */
export function ancestorsOf(envelope: Envelope | undefined): Envelope[] {
  const chain: Envelope[] = [];
  for (let one = envelope; one; one = one.link?.parent) chain.push(one);
  return chain;
}

/** The names of a row's cells, or why they are not known. */
export type Columns = readonly string[] | Issue;

/** One record's text, or a stretch of text that could not be read. */
export interface Frame extends Place {
  index: number;
  /**
   * For a record inside text: its offset in the decoded text, and in each text inside that. `offset`,
   * `line` and `column` are then those of the outermost text.
   */
  inside?: readonly number[];
  /** In the same bytes as the last of its offsets. */
  length: number;
  /** The text is `bytes` from `start` to `end`, in UTF-8. With a `problem` it may be only the beginning. */
  bytes: Buffer;
  start: number;
  end: number;
  /** The key that the last `*` of its path matched. */
  key: string | undefined;
  /** What its list's header row says, where the feed has one. */
  columns?: Columns;
  /** The file that holds it, where the drop is an archive. */
  member: string | undefined;
  envelope: Envelope | undefined;
  problem: Issue | undefined;
  /** The text's value, where it was parsed ahead. */
  value: Raw | undefined;
}

/** What tells a frame from all others of its drop: its offset, then any offsets inside text. It rises from frame to frame. */
export type Position = number | readonly number[];

export function positionOf({ offset, inside }: Pick<Frame, 'offset' | 'inside'>): Position {
  return inside ? [offset, ...inside] : offset;
}

/** Negative if `one` comes first, and zero if they are the same. */
export function comparePositions(one: Position, other: Position): number {
  if (typeof one === 'number' && typeof other === 'number') return one - other;
  const a = typeof one === 'number' ? [one] : one;
  const b = typeof other === 'number' ? [other] : other;
  for (let i = 0; i < a.length && i < b.length; i++) if (a[i] !== b[i]) return a[i]! - b[i]!;
  return a.length - b.length;
}

/** Where a text stands in its drop. An archive's members follow one another, so that offsets and indexes keep rising. */
export interface TextOrigin {
  offset: number;
  index: number;
  member: string | undefined;
}

/** Nothing in the drop can be trusted, or the feed wants none of it. */
export interface Refusal {
  kind: 'refusal';
  issue: Issue;
}
