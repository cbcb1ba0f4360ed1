import type { FeedRules } from '../../../shared/core/tracker.js';
import { byKey, looseKey, Matches } from '../../../shared/fields/key-index.js';
import { sameNumber } from '../../../shared/json/digits.js';
import { ExactNumber } from '../../../shared/json/exact-number.js';
import { isRecord } from '../../../shared/json/js-values.js';
import { isNumber, isScalar, sameRaw, type Raw, type RawObject } from '../../../shared/json/raw.js';
import { valueInText } from './in-text.js';
import { countsFrom, isObject, isStandIn, isText, kindOf } from './values.js';

// The converters say what they can take. This says, apart from them, whether a clean value still means what was written.

const CLEAN_TIME = /^\d{4}-\d\d-\d\d(?:T[\d:.]+Z)?$/;
const DATE_AND_HOUR = /^(?:19|20)\d\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])(?:[01]\d|2[0-3])$/;
const DAY_AND_MONTH = /^(\d\d?)([./-])(\d\d?)\2\d{4}/;

/** Whether everything in a raw value is in its clean value, with the same meaning. */
export function keeps(raw: Raw, clean: unknown, rules: FeedRules): boolean {
  if (raw === clean) return true;
  if (clean === null || clean === undefined) return isNothing(raw, rules);
  if (Array.isArray(clean) || isRecord(clean)) {
    const inner = isText(raw) ? valueInText(raw, rules) : undefined;
    if (inner !== undefined && keeps(inner, clean, rules)) return true;
    return Array.isArray(clean) ? keepsList(raw, clean, rules) : keepsObject(raw, clean, rules);
  }
  if (raw === null) return false;
  if (isScalar(raw)) return keepsScalar(raw, clean);
  if (Array.isArray(raw)) return raw.length === 1 && keeps(raw[0]!, clean, rules);
  const boxed = raw.keys.every((key) => key === '#text' || rules.isMarkup?.(key));
  return boxed ? keeps(raw.get('#text') ?? null, clean, rules) : CLEAN_TIME.test(String(clean));
}

/** What no single value shows: a reading for which the other values at its place give no proof. */
export function isUnproven(values: readonly Raw[], cleans: readonly unknown[]): boolean {
  const texts = values.filter(isText).map((text) => text.trim());
  const spelledOut = values.some((value, i) => typeof value === 'boolean' && typeof cleans[i] === 'string');
  if (spelledOut && !texts.some((text) => /^(?:true|false)$/i.test(text))) return true;

  const dates = values.flatMap((value, i) => {
    const match = isText(value) && cleans[i] !== value && DAY_AND_MONTH.exec(value.trim());
    return match ? [{ separator: match[2], proves: Math.max(Number(match[1]), Number(match[3])) > 12 }] : [];
  });
  const proven = new Set(dates.filter(({ proves }) => proves).map(({ separator }) => separator));
  return dates.some(({ separator }) => !proven.has(separator));
}

function isNothing(raw: Raw, rules: FeedRules): boolean {
  if (rules.nulls.some((one) => sameRaw(one, raw))) return true;
  if (Array.isArray(raw)) return raw.every((item) => isNothing(item, rules));
  if (!isObject(raw)) return raw === null || raw === false || kindOf(raw) === 'blank' || isStandIn(raw);
  return (
    !!rules.isNull?.(raw) ||
    raw.keys.every((key, i) => rules.isMarkup?.(key) || (key === '#text' && isNothing(raw.values[i]!, rules)))
  );
}

function keepsScalar(raw: string | number | boolean | ExactNumber, clean: unknown): boolean {
  const [written, given] = [String(raw).trim(), String(clean)];
  if (typeof clean === 'boolean')
    return (clean ? /^(?:true|yes|y|on|t|1)$/i : /^(?:false|no|n|off|f|0)$/i).test(written);
  if (written.toLowerCase() === given.trim().toLowerCase()) return true;
  if (CLEAN_TIME.test(given)) return !DATE_AND_HOUR.test(written);
  if (isText(raw) && /^[+-]?0\d/.test(written)) return false;
  if (sameNumber(written, given) || isPrintedDouble(raw, clean)) return true;
  if (typeof clean === 'number' && /^-?P/.test(written)) return true;
  // An amount may lose its currency and the marks between its digits, but no digit.
  const digitsOf = (text: string): string => text.replace(/\D/g, '').replace(/^0+|0+$/g, '');
  return isText(raw) && /\p{Sc}|[A-Z]{3}/u.test(written) && digitsOf(written) === digitsOf(given);
}

/** Some writers print a double with 17 digits, where fewer would name the same one. */
function isPrintedDouble(raw: Raw, clean: unknown): boolean {
  if (!isNumber(raw) || Number(raw) !== clean || Number.isInteger(clean)) return false;
  return (
    String(raw)
      .replace(/e.*|\D/gi, '')
      .replace(/^0+/, '').length <= 17
  );
}

function keepsList(raw: Raw, clean: unknown[], rules: FeedRules): boolean {
  const keepsItems = (items: Raw[]): boolean => {
    const kept = items.length === clean.length ? items : items.filter((item) => !isNothing(item, rules));
    return kept.length === clean.length && kept.every((item, i) => keeps(item, clean[i], rules));
  };
  if (Array.isArray(raw)) return keepsItems(raw);
  if (isObject(raw) && (countsFrom(raw, 0) || countsFrom(raw, 1)))
    return keepsItems(raw.keys.toSorted((a, b) => Number(a) - Number(b)).map((key) => raw.get(key)!));
  if (keepsItems([raw])) return true;
  return (
    isText(raw) && [',', ';', '|'].some((mark) => keepsItems(raw.split(mark).map((piece) => piece.trim())))
  );
}

function keepsObject(raw: Raw, clean: Record<string, unknown>, rules: FeedRules): boolean {
  // A record that is no object of fields stands under `value`, beside what it carries.
  if (isObject(raw))
    return (
      keepsMembers(raw, clean, rules) || (isRecord(clean.value) && keepsMembers(raw, clean.value, rules))
    );
  if (!Array.isArray(raw))
    return Object.values(clean).some((value) => value !== null && keeps(raw, value, rules));
  return (
    raw.every((item, i) => Object.hasOwn(clean, i) && keeps(item, clean[i], rules)) ||
    (raw.length === 1 && keeps(raw[0]!, clean, rules))
  );
}

function keepsMembers(raw: RawObject, clean: Record<string, unknown>, rules: FeedRules): boolean {
  for (const [key, found] of byKey(raw)) {
    if (rules.isMarkup?.(key) || key === '$type') continue;
    const names = Object.hasOwn(clean, key)
      ? [key]
      : Object.keys(clean).filter((name) => looseKey(name) === looseKey(key));
    const isKept = (value: Raw): boolean => names.some((name) => keeps(value, clean[name], rules));
    const all = found instanceof Matches ? found.values : [found];
    if (!all.every(isKept) && !(all.length > 1 && isKept(all.flat() as Raw[]))) return false;
  }
  return true;
}
