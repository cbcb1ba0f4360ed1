import type { Json } from '../json/js-values.js';
import { MemberList } from '../json/member-list.js';
import { quote, RawObject, sameRaw, type Raw } from '../json/raw.js';
import { hasRepeats } from '../json/repeats.js';
import { LIMITS } from '../limits.js';
import { applyTextRules } from './apply-text-rules.js';
import { cleanObject } from './clean-object.js';
import { MapKey } from './counters.js';
import { FAIL, type Fail } from './fail.js';
import type { TextRules } from './text-rules.js';
import type { Tracker } from './tracker.js';

/** How to copy a value of any shape. */
export interface CopyRules {
  text: TextRules;
  /** The key's new name, or undefined to drop it. `depth` is 0 for the keys of the value itself. */
  key?: (key: string, depth: number) => string | undefined;
}

/** Copies any value into plain JSON, following references. `within` holds the containers on the way to it. */
export function copyJson(raw: Raw, rules: CopyRules, tracker: Tracker, within: Raw[] = []): Json | Fail {
  if (typeof raw === 'string') return applyTextRules(raw, rules.text, tracker);
  if (typeof raw === 'number' && !Number.isFinite(raw)) return infinite(raw, tracker);
  if (!Array.isArray(raw) && !(raw instanceof RawObject)) return raw;
  const { references } = tracker.around;
  if (references) {
    if (within.includes(raw))
      return tracker.fail(
        'reference',
        'The references here form a cycle. Declare the fields that you need with c.object(), which stops there.',
      );
    if (within.length === 0) tracker.checkRoom(references.expandedSize(raw));
  }
  if (tracker.path.length > 2 * LIMITS.depth)
    return tracker.fail('limit', `The references here nest deeper than the limit of ${LIMITS.depth} levels.`);
  within.push(raw);
  const copy = Array.isArray(raw)
    ? copyList(raw, rules, tracker, within)
    : copyObject(raw, rules, tracker, within);
  within.pop();
  return copy;
}

function infinite(raw: number, tracker: Tracker): null | Fail {
  const hint = 'If that stands for nothing, give the feed `nulls: [Infinity, -Infinity]`.';
  if (!tracker.rules.nulls.includes(raw))
    return tracker.unexpected('value', 'a value that JSON can carry', raw, hint);
  tracker.coerced('null_stand_in');
  return null;
}

function copyMember(
  step: number | string,
  written: Raw,
  rules: CopyRules,
  tracker: Tracker,
  within: Raw[],
): Json | Fail {
  tracker.path.push(typeof step === 'string' ? new MapKey(step) : step);
  const raw = tracker.follow(written);
  const copy = raw === FAIL ? FAIL : copyJson(raw, rules, tracker, within);
  tracker.path.pop();
  return copy;
}

function copyList(items: Raw[], rules: CopyRules, tracker: Tracker, within: Raw[]): Json[] | Fail {
  const copies = items.map((item, i) => copyMember(i, item, rules, tracker, within));
  return copies.includes(FAIL) ? FAIL : (copies as Json[]);
}

function copyObject(object: RawObject, rules: CopyRules, tracker: Tracker, within: Raw[]): Json | Fail {
  const { keys, values, names } = rules.key ? renamed(object, rules.key, within) : asNamed(object);
  const firstAt = hasRepeats(names)
    ? new Map(names.map((name, at): [string, number] => [name, at]).reverse())
    : undefined;
  const copies = new Array<Json | Fail | undefined>(names.length);
  let failed = false;
  for (let i = 0; i < names.length; i++) {
    const name = names[i]!;
    const first = firstAt?.get(name) ?? i;
    if (first === i) {
      copies[i] = copyMember(name, values[i]!, rules, tracker, within);
    } else if (keys[first] !== keys[i]) {
      const message = `The keys ${quote(keys[first]!)} and ${quote(keys[i]!)} would both become ${quote(name)}.`;
      copies[i] = tracker.fail('duplicate_key', message);
    } else if (!sameRaw(values[first]!, values[i]!)) {
      copies[i] = repeatedKey(name, values[first]!, values[i]!, tracker);
    }
    failed ||= copies[i] === FAIL;
  }
  return failed ? FAIL : (cleanObject(object, new MemberList(names, copies), tracker) as Json);
}

/** An object's members, each with the name that it is to have. */
interface Named {
  keys: readonly string[];
  values: readonly Raw[];
  names: readonly string[];
}

const asNamed = ({ keys, values }: RawObject): Named => ({ keys, values, names: keys });

function renamed({ keys, values }: RawObject, rename: NonNullable<CopyRules['key']>, within: Raw[]): Named {
  const depth = within.filter((container) => container instanceof RawObject).length - 1;
  const names = keys.map((key) => rename(key, depth));
  const isKept = (_: unknown, i: number): boolean => names[i] !== undefined;
  return {
    keys: keys.filter(isKept),
    values: values.filter(isKept),
    names: names.filter(isKept) as string[],
  };
}

function repeatedKey(key: string, first: Raw, second: Raw, tracker: Tracker): Fail {
  const message = `The key ${quote(key)} is repeated with different values: ${tracker.describe(first)} and ${tracker.describe(second)}.`;
  return tracker.failAt(new MapKey(key), 'duplicate_key', message);
}
