import { isBlank } from '../../../shared/core/settle.js';
import { isNumber, RawObject, type Raw } from '../../../shared/json/raw.js';
import type { Plan } from './plan.js';

/** All that the samples hold at one place of a record. */
export interface Place {
  values: Raw[];
  /** How many objects lack the key. */
  missing: number;
  /** The nearest key, which hints at what the values mean. */
  name: string;
  role: 'record' | 'field' | 'item' | 'member';
  depth: number;
  /** The keys that lead to it, with undefined for any key of a map. */
  trail: readonly (string | undefined)[];
}

export function recordPlace(values: Raw[]): Place {
  return { values, missing: 0, name: '', role: 'record', depth: 0, trail: [] };
}

/** The place of a field, or with no name, of a map's members. */
export function memberPlace(
  { depth, trail }: Place,
  name: string | undefined,
  values: Raw[],
  missing = 0,
): Place {
  const role = name === undefined ? 'member' : 'field';
  return { values, missing, name: name ?? '', role, depth: depth + 1, trail: [...trail, name] };
}

/** What the rules for each kind of value need from the whole. */
export interface Inference {
  plan(place: Place): Plan;
  /** Whether a plan converts all these values, and loses or changes nothing in them. */
  fits(plan: Plan, values: readonly Raw[]): boolean;
  /** Whether `false` beside other values may be taken for nothing. */
  readonly dropsFalse: boolean;
  isMarkup: (key: string) => boolean;
  /** The part of a tag that names its case. */
  caseOf: (tag: string) => string;
}

export type Kind = 'null' | 'blank' | 'text' | 'number' | 'boolean' | 'list' | 'object';

export function kindOf(raw: Raw): Kind {
  if (typeof raw === 'string') return isBlank(raw) ? 'blank' : 'text';
  if (raw instanceof RawObject) return 'object';
  return raw === null ? 'null' : isNumber(raw) ? 'number' : Array.isArray(raw) ? 'list' : 'boolean';
}

export function isObject(raw: Raw): raw is RawObject {
  return raw instanceof RawObject;
}

export function isText(raw: Raw): raw is string {
  return typeof raw === 'string';
}

/** Whether it is text that is a known way to write nothing. */
export function isStandIn(raw: Raw): boolean {
  return isText(raw) && /^(?:n\/a|na|null|none|nil|-|0000-00-00(?:[T ]00:00:00Z?)?)$/i.test(raw);
}

/** Whether an object's keys are just the positions of its values. Other numbers, such as years and ids, are data. */
export function countsFrom({ keys }: RawObject, first: number): boolean {
  const present = new Set(keys);
  return keys.every((_, i) => present.has(String(first + i)));
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The most frequent one; of equals, the first. */
export function commonest<T>(items: readonly T[]): T {
  return [...groupBy(items, (item) => item)].reduce((best, next) =>
    next[1].length > best[1].length ? next : best,
  )[0];
}

export function share<T>(items: readonly T[], test: (item: T) => boolean): number {
  return items.length === 0 ? 0 : items.filter(test).length / items.length;
}

/** Text with its runs of letters and digits folded: `cus_81` gives `a_9`. */
export function patternOf(text: string): string {
  if (/^[\da-f-]{16,}$/i.test(text) && /[a-f]/i.test(text)) return 'hex9';
  return text
    .slice(0, 64)
    .replace(/\p{L}+/gu, 'a')
    .replace(/\d+/g, '9');
}
