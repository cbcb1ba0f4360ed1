import { looseKey } from '../../../shared/fields/key-index.js';
import type { Raw } from '../../../shared/json/raw.js';
import { groupBy, isObject, isText, kindOf, type Place } from './values.js';

const MOST_OUTLIERS = 3;
/** How many usual values it takes for each odd one. */
const RARITY = 10;

/** A record of the samples, and its `file:line`. */
export interface Located {
  value: Raw;
  where: string;
}

/** The usual values and the few of another sort, if they divide so. */
export function splitOutliers(values: Raw[]): { usual: Raw[]; odd: Raw[] } | undefined {
  if (values.length <= RARITY) return undefined;
  const [usual, ...rest] = [...groupBy(values, sortOf).values()].sort((a, b) => b.length - a.length);
  const odd = rest.flat(1) as Raw[];
  const few = odd.length > 0 && odd.length <= MOST_OUTLIERS && usual!.length >= RARITY * odd.length;
  return few ? { usual: usual!, odd } : undefined;
}

function sortOf(value: Raw): string {
  if (!isText(value)) return kindOf(value);
  if (/^\s*-?(?:0|[1-9]\d*)(?:\.\d+)?\s*$/.test(value)) return 'number';
  if (/^(?:true|false)$/i.test(value)) return 'boolean';
  return /^\d{4}-(?!00)\d\d-(?!00)\d\d/.test(value) ? 'time' : 'text';
}

/** Where the records are that hold one of these values at a place. */
export function locate(records: readonly Located[], trail: Place['trail'], wanted: Raw[]): string[] {
  const holds = (raw: Raw, depth: number): boolean => {
    if (depth === trail.length && wanted.includes(raw)) return true;
    if (Array.isArray(raw)) return raw.some((item) => holds(item, depth));
    if (!isObject(raw) || depth === trail.length) return false;
    const step = trail[depth];
    return raw.keys.some(
      (key, i) =>
        (step === undefined || looseKey(key) === looseKey(step)) && holds(raw.values[i]!, depth + 1),
    );
  };
  const places = records.filter(({ value }) => holds(value, 0)).map(({ where }) => where);
  return [...new Set(places)].slice(0, MOST_OUTLIERS);
}
