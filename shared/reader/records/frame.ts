import type { Issue } from '../../issue.js';
import type { Raw } from '../../json/raw.js';
import type { Syntax } from '../../json/syntax.js';
import type { Place } from '../scanning/positions.js';

/** How a feed's drops are read. */
export interface ReaderSettings {
  readonly syntax: Syntax;
  readonly encoding: string | undefined;
  /**
   * Where the records are. `items`: a top-level array's items, or any other top-level value. `values`:
   * each top-level value. A path: at these keys of an envelope; if `keyed`, as the members of an object.
   */
  readonly records: 'items' | 'values' | RecordsPath;
  /** What each frame carries beside its own text: nothing, its envelope, or the whole top-level value. */
  readonly surroundings: 'none' | 'envelope' | 'document';
  readonly allOrNothing: boolean;
  /** `accept`: a path that is missing or null holds no records. `reject`: a drop must hold some. */
  readonly empty?: 'accept' | 'reject';
  /** For frames that are converted at once: lets the parser find where most records end, so that they are read only once. */
  readonly parsesAhead?: boolean;
}

export interface RecordsPath {
  readonly text: string;
  readonly keys: readonly string[];
  readonly keyed: boolean;
}

/** What surrounds some records. Its text is known only once the last of them has been framed. */
export interface Envelope {
  /** The offset at which it starts. */
  readonly id: number;
  /** JSON, as far as it could be read. */
  bytes: Buffer;
  /** Why `bytes` may lack fields. */
  problem: string | undefined;
}

/** One record's text, or a stretch of text that could not be read. */
export interface Frame extends Place {
  index: number;
  /** In the same bytes as `offset`. */
  length: number;
  /** The text is `bytes` from `start` to `end`, in UTF-8. With a `problem` it may be only the beginning. */
  bytes: Buffer;
  start: number;
  end: number;
  /** The record's key, where the records are the members of an object. */
  key: string | undefined;
  /** The file that holds it, where the drop is an archive. */
  member: string | undefined;
  envelope: Envelope | undefined;
  problem: Issue | undefined;
  /** The text's value, where it was parsed ahead. */
  value: Raw | undefined;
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
