import { pathOrigins, Source } from '../core/sources.js';

/** What `.from()` can read beside the paths of the field's own object. */
export const source = {
  /** The object that holds the field, as a whole. */
  self: new Source({ kind: 'self' }),
  /** Whether that object came whole, rather than as its `shorthand`. */
  expanded: new Source({ kind: 'expanded' }),
  /** The one key of that object that no field names. */
  otherKey: new Source({ kind: 'otherKey' }),
  /** The value under that key. */
  otherValue: new Source({ kind: 'otherValue' }),
  /** A path in the envelope, before or after the records. Through a list or a `*` of `records`, it leads to the record's own ancestor. */
  envelope: (path: string): Source => new Source(...pathOrigins('c.source.envelope()', 'envelope', path)),
  /** The key that the last `*` of the feed's `records` matched. */
  recordKey: new Source({ kind: 'recordKey' }),
  /** The drop's key, or the file's path under `oneshape run`. */
  dropKey: new Source({ kind: 'dropKey' }),
  /** The record's place in the drop, from 0. */
  index: new Source({ kind: 'index' }),
  /** The line on which the record starts, from 1. */
  line: new Source({ kind: 'line' }),
  /** The column at which it starts, in characters from 1. */
  column: new Source({ kind: 'column' }),
} as const;
