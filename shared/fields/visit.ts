import { Reading, type Enclosing } from '../core/reading.js';
import type { Tracker } from '../core/tracker.js';
import type { RawObject } from '../json/raw.js';
import type { Found, KeyIndex } from './key-index.js';

/** An object whose fields are being read. */
export interface Visit {
  readonly object: RawObject;
  readonly found: readonly Found[];
  /** The positions of the keys that no field names. */
  readonly unmatched: readonly number[] | undefined;
  /** Those, and the keys that a field may have read in part, or not at all. */
  readonly unread: readonly number[] | undefined;
  /** False where the object was made from a shorthand. */
  readonly expanded: boolean;
  /** What has been read of the `unread` keys, once there is something to note. */
  reading: Reading | undefined;
}

export function visitOf(object: RawObject, index: KeyIndex, expanded: boolean, reading?: Reading): Visit {
  const found = index.match(object);
  return { object, found, unmatched: index.unmatched, unread: index.unread, expanded, reading };
}

export function readingOf(visit: Visit): Reading {
  return (visit.reading ??= new Reading(visit.object));
}

export function enclosingOf(object: RawObject, { enclosing }: Tracker): Enclosing | undefined {
  return enclosing !== undefined && enclosing.object === object ? enclosing : undefined;
}

/** Whether a key belongs to the format, or is the tag of an enclosing union. */
export function isSpokenFor(object: RawObject, key: string, tracker: Tracker): boolean {
  return (
    !!tracker.rules.isMarkup?.(key) || !!enclosingOf(object, tracker)?.tags.some((tag) => tag.reads(key))
  );
}
