import { MapKey } from '../core/counters.js';
import { FAIL } from '../core/fail.js';
import { copyJson } from '../core/passthrough.js';
import { Reading, type Mark } from '../core/reading.js';
import { NO_TEXT_RULES } from '../core/text-rules.js';
import type { Tracker } from '../core/tracker.js';
import { setKey } from '../json/js-values.js';
import { quote, RawObject, type Raw } from '../json/raw.js';
import { looseKey } from './key-index.js';
import { nearKey } from './near-keys.js';
import type { Visit } from './visit.js';

export type UnknownPolicy = 'drop' | 'keep' | 'reject';

type Members = [string, Raw][];
const NO_NAMES: readonly string[] = [];

/**
 * Counts, keeps or rejects all that an object's fields left unread, at any depth. What cannot be kept
 * is counted. `names` are those of the fields. Tells whether all is well.
 */
export function handleUnknown(
  { object, unread, reading }: Visit,
  policy: UnknownPolicy,
  names: readonly string[],
  clean: Record<string, unknown>,
  tracker: Tracker,
): boolean {
  const before = tracker.issues.length;
  const kept = sift(object, unread!, reading, policy, names, tracker);
  if (kept) {
    const copy = tracker.asObjects(() => copyJson(RawObject.of(kept), { text: NO_TEXT_RULES }, tracker));
    if (copy !== FAIL) for (const [key, value] of Object.entries(copy!)) setKey(clean, key, value);
  }
  return tracker.issues.length === before;
}

/** Deals with the members at these positions, and gives those to keep. */
function sift(
  { keys, values }: RawObject,
  positions: readonly number[],
  reading: Reading | undefined,
  policy: UnknownPolicy,
  names: readonly string[],
  tracker: Tracker,
): Members | undefined {
  const { path, counters, rules } = tracker;
  let kept: Members | undefined;
  for (let n = 0; n < positions.length; n++) {
    const key = keys[positions[n]!]!;
    const value = values[positions[n]!]!;
    let mark = reading?.markOf(key);
    if (mark === undefined && rules.isMarkup?.(key)) mark = key === rules.dataKey ? 'spare' : 'read';
    if (isUsedUp(value, mark)) continue;
    const isTaken = policy === 'keep' && names.includes(key);
    const isSecret = policy === 'keep' && !!reading?.secrets?.has(looseKey(key));
    path.push((mark instanceof Reading && mark.name) || key);
    let rest: Raw | undefined;
    if (mark instanceof Reading) {
      const isBarred = isTaken || (isSecret && mark.isCollection) || reading!.sealed?.has(key);
      rest = siftInside(mark, value, isBarred && policy === 'keep' ? 'drop' : policy, tracker);
    } else if (mark === undefined && policy === 'reject') {
      tracker.fail('unknown_field', undeclared(key, names));
    } else if (mark === undefined && isTaken) {
      tracker.fail(
        'duplicate_key',
        `The undeclared key ${quote(key)} cannot be kept, since a declared field has that name.`,
      );
    } else if (policy === 'keep' && mark !== 'passed' && !isTaken && !isSecret) {
      rest = value;
    } else {
      counters.unknownField(path);
    }
    path.pop();
    if (rest !== undefined) (kept ??= []).push([key, rest]);
  }
  return kept;
}

/** The same for a value that paths took parts of. A collection is kept whole, so that its items keep their places. */
function siftInside(
  reading: Reading,
  written: Raw,
  policy: UnknownPolicy,
  tracker: Tracker,
): Raw | undefined {
  const { value } = reading;
  if (value instanceof RawObject && !reading.isCollection) {
    const kept = sift(value, [...value.keys.keys()], reading, policy, NO_NAMES, tracker);
    return kept && (Array.isArray(written) ? [RawObject.of(kept)] : RawObject.of(kept));
  }
  if (policy === 'keep') return hasRest(reading) ? value : undefined;
  const { path, counters } = tracker;
  forEachMember(reading, (member, mark, place) => {
    if (member === null || isUsedUp(member, mark)) return;
    path.push(typeof place === 'string' ? new MapKey(place) : place);
    if (mark instanceof Reading) siftInside(mark, member, policy, tracker);
    else counters.unknownField(path);
    path.pop();
  });
  return undefined;
}

/** A value that a field names loses nothing if it is empty. */
function isUsedUp(value: Raw, mark: Mark | undefined): boolean {
  if (typeof mark !== 'string') return false;
  return mark === 'read' || value === null || (Array.isArray(value) && value.length === 0);
}

function hasRest(reading: Reading): boolean {
  let found = false;
  forEachMember(reading, (member, mark) => {
    found ||= mark instanceof Reading ? hasRest(mark) : !isUsedUp(member, mark);
  });
  return found;
}

function forEachMember(
  reading: Reading,
  visit: (member: Raw, mark: Mark | undefined, place: string | number) => void,
): void {
  const { value } = reading;
  if (Array.isArray(value)) value.forEach((item, i) => visit(item, reading.markOf(i), i));
  else value.keys.forEach((key, i) => visit(value.values[i]!, reading.markOf(key), key));
}

function undeclared(key: string, names: readonly string[]): string {
  const near = nearKey(key, names);
  const remedy = near === undefined ? '' : ` If it means ${quote(near)}, add it to that field's .from().`;
  return `The field ${quote(key)} is not declared. Declare it, or change the \`unknown\` option.${remedy}`;
}
