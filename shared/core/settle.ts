import { RawObject, sameRaw, type Raw } from '../json/raw.js';
import { unitAt } from '../json/strings.js';
import { FieldKey } from './counters.js';
import { embedded } from './embedded.js';
import { FAIL } from './fail.js';
import type { Settle } from './node.js';
import type { Tracker } from './tracker.js';

type Settled = ReturnType<Settle>;

export function isBlank(text: string): boolean {
  const first = text === '' ? 0 : unitAt(text, 0);
  return !(first > 0x20 && first < 0x80) && text.trim() === '';
}

/** Whether the feed, or one of its dialects, says that this value stands for nothing. */
export function isStandIn(raw: Raw, { plain, rules: { nulls, isNull } }: Tracker): boolean {
  return (
    !plain &&
    (nulls.some((standIn) => sameRaw(standIn, raw)) || (raw instanceof RawObject && !!isNull?.(raw)))
  );
}

/** Follows a reference, and makes null and the feed's `nulls` absent. Every other way to settle starts here. */
export function settleAny(written: Raw, tracker: Tracker): Settled {
  if (tracker.plain) return written === null ? undefined : written;
  const raw = tracker.follow(written);
  if (raw === FAIL) return FAIL;
  if (raw === null) return undefined;
  if (!isStandIn(raw, tracker)) return raw;
  tracker.coerced('null_stand_in');
  return undefined;
}

/** For a converter that takes arrays as they are, but no text. */
export function settleCollection(written: Raw, tracker: Tracker): Settled {
  const raw = settleAny(written, tracker);
  if (typeof raw !== 'string' || !isBlank(raw)) return raw;
  tracker.coerced('blank');
  return undefined;
}

/** Where one value is declared: takes it out of one-item lists. */
function settleOne(written: Raw, tracker: Tracker, settle: Settle): Settled {
  let raw = settle(written, tracker);
  // References can make a list that holds itself.
  for (let depth = 0; Array.isArray(raw) && raw.length === 1 && depth < tracker.rules.syntax.depth; depth++) {
    tracker.coerced('unwrapped');
    raw = settle(raw[0]!, tracker);
  }
  return raw;
}

/** Takes a dialect's box off a value, such as XML's `{ "#text": … }`. */
export function unbox(raw: Settled, tracker: Tracker, settle: Settle): Settled {
  const inner = raw instanceof RawObject ? tracker.rules.unbox?.(raw) : undefined;
  if (inner === undefined) return raw;
  tracker.coerced('unwrapped');
  countAttributes(raw as RawObject, tracker);
  return settle(inner, tracker);
}

function countAttributes({ keys }: RawObject, { path, rules, counters }: Tracker): void {
  const step = path.at(-1);
  for (const key of keys) {
    if (rules.isContent!(key) || rules.isMarkup?.(key)) continue;
    if (!(step instanceof FieldKey && step.field.leavesToOthers(key))) counters.unknownField([...path, key]);
  }
}

export function settleText(written: Raw, tracker: Tracker): Settled {
  if (tracker.plain && typeof written !== 'object') return written;
  return unbox(settleOne(written, tracker, settleAny), tracker, settleAny);
}

/** For one value that is not text. */
export function settleScalar(written: Raw, tracker: Tracker): Settled {
  if (tracker.plain && typeof written !== 'object' && (typeof written !== 'string' || !isBlank(written)))
    return written;
  return unbox(settleOne(written, tracker, settleCollection), tracker, settleCollection);
}

/** For one object: `[]` is absent. */
export function settleObject(written: Raw, tracker: Tracker): Settled {
  if (tracker.plain && written instanceof RawObject) return written;
  const raw = settleOne(written, tracker, settleCollection);
  if (typeof raw === 'string') {
    const inner = embedded(raw, '[{', tracker, holdsObjects);
    return Array.isArray(inner) ? settleObject(inner, tracker) : inner;
  }
  if (!Array.isArray(raw) || raw.length > 0) return raw;
  tracker.coerced('empty_list');
  return undefined;
}

function holdsObjects(raw: Raw): boolean {
  return (Array.isArray(raw) ? raw[0] : raw) instanceof RawObject;
}

/** For an object that an array can fill, which is then no box around one. */
export function settleRow(written: Raw, tracker: Tracker): Settled {
  const settled = settleCollection(written, tracker);
  const raw = typeof settled === 'string' ? embedded(settled, '[', tracker) : settled;
  if (raw === undefined || raw === FAIL || (Array.isArray(raw) && raw.length > 0)) return raw;
  return settleObject(raw, tracker);
}
