import type { Tracker } from '../core/tracker.js';
import { nearestNumber, parseDigits, trimDigits, type Digits } from '../json/digits.js';

/** A double keeps this many digits of any number that is not tiny, and never more than the second. */
const SURE_DIGITS = 15;
const MOST_DIGITS = 17;

/** The nearest double, counted where digits are lost. Undefined where that changes a whole number, or leaves nothing. */
export function toDouble(written: Digits, tracker: Tracker): number | undefined {
  const value = nearestNumber(written);
  const { digits } = trimDigits(written);
  const size = Math.abs(value);
  if (size === Infinity || (size === 0 && digits !== '')) return undefined;
  if (digits === '' || (digits.length <= SURE_DIGITS && size > 1e-300)) return value;
  if (digits.length <= MOST_DIGITS && trimDigits(parseDigits(String(value))!).digits === digits) return value;
  if (size > Number.MAX_SAFE_INTEGER) return undefined;
  tracker.coerced('rounded');
  return value;
}
