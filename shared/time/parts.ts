// Times that are written as several numbers.
import { FAIL, failed, type Fail } from '../core/fail.js';
import { settleScalar } from '../core/settle.js';
import type { Tracker } from '../core/tracker.js';
import { codeText, isScalar, type Raw, type RawObject } from '../json/raw.js';
import { midnight, writeInstant, type Written } from './civil.js';

const SECONDS = /^(?:(?:epoch|tv)?sec(?:ond)?s?|secssinceepoch)$/;
const NANOS = /^(?:nano(?:s|seconds?)?(?:ofsecond|sinceepoch)?|(?:tv)?nsecs?)$/;
const MICROS = /^(?:micro(?:s|seconds?)|(?:tv)?usecs?)$/;

/** NaN for anything but a whole number, or its digits. */
function wholeNumber(written: Raw, tracker: Tracker): number | Fail {
  const raw = settleScalar(written, tracker);
  if (failed(raw)) return FAIL;
  const text = raw !== undefined && raw !== null && isScalar(raw) ? codeText(raw) : '';
  return /^-?\d{1,15}$/.test(text) ? Number(text) : NaN;
}

function fractionOf(count: number, places: number): string | undefined {
  return count >= 0 && count < 10 ** places ? String(count).padStart(places, '0') : undefined;
}

/** `[year, month, day]`, perhaps with hour and minute, second and nanoseconds. Months count from 1. */
export function readTimeList(items: Raw[], tracker: Tracker): Written | undefined | Fail {
  if (items.length < 3 || items.length === 4 || items.length > 7) return undefined;
  const numbers = items.map((item) => wholeNumber(item, tracker));
  if (numbers.includes(FAIL)) return FAIL;
  if (!(numbers as number[]).every((one) => one >= 0)) return undefined;
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0, nanos = 0] = numbers as number[];
  const fraction = fractionOf(nanos, 9);
  // A short year may lack its century, or be a day.
  if (year < 1000 || year > 9999 || fraction === undefined) return undefined;
  return { ...midnight(year, month, day), hour, minute, second, fraction };
}

/** `{ seconds, nanos }` and its kin, as UTC ISO text. Any further key could change the meaning, so none is taken. */
export function readSecondsObject({ keys, values }: RawObject, tracker: Tracker): string | undefined | Fail {
  let seconds: number | undefined;
  let fraction: string | undefined;
  for (const [i, key] of keys.entries()) {
    if (tracker.rules.isMarkup?.(key)) continue;
    const name = key.replaceAll('_', '').toLowerCase();
    const places = SECONDS.test(name) ? 0 : NANOS.test(name) ? 9 : MICROS.test(name) ? 6 : undefined;
    if (places === undefined || (places === 0 ? seconds : fraction) !== undefined) return undefined;
    const count = wholeNumber(values[i]!, tracker);
    if (failed(count)) return FAIL;
    if (places === 0) seconds = count;
    else if ((fraction = fractionOf(count, places)) === undefined) return undefined;
  }
  return seconds === undefined ? undefined : writeInstant(seconds, fraction ?? '');
}
