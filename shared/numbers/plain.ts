// Quick ways with the plainest numbers, which are nearly all of them. Each gives undefined for any other.
import { ExactNumber } from '../json/exact-number.js';
import type { Raw } from '../json/raw.js';
import { unitAt } from '../json/strings.js';

const ZERO = 0x30;
const POINT = 0x2e;

/** The value of up to 15 digits, from `from` to `to`, and nothing else. */
export function plainInteger(text: string, from = 0, to = text.length): number | undefined {
  if (to <= from || to - from > 15) return undefined;
  let value = 0;
  for (let i = from; i < to; i++) {
    const digit = unitAt(text, i) - ZERO;
    if (!(digit >= 0 && digit <= 9)) return undefined;
    value = value * 10 + digit;
  }
  return value;
}

const CENTS = Array.from({ length: 100 }, (_, cents) => `.${String(cents).padStart(2, '0')}`);

/** An amount that needs at most its places filled up. */
export function plainDecimal(raw: Raw, scale: number | undefined): string | undefined {
  if (typeof raw === 'number' && scale === 2 && raw >= 0 && raw < 1e7) {
    // Printing a fraction is slow, and printing whole numbers is not.
    const cents = Math.round(raw * 100) | 0;
    return cents / 100 === raw ? ((cents / 100) | 0) + CENTS[cents % 100]! : undefined;
  }
  if (typeof raw !== 'string' && typeof raw !== 'number' && !(raw instanceof ExactNumber)) return undefined;
  const text = typeof raw === 'string' ? raw : raw.toString();
  const { length } = text;
  let point = length;
  for (let i = 0; i < length; i++) {
    const unit = unitAt(text, i);
    if (unit === POINT && point === length && i < length - 1) point = i;
    else if (unit < ZERO || unit > ZERO + 9) return undefined;
  }
  if (point === 0 || (point > 1 && unitAt(text, 0) === ZERO)) return undefined;
  const places = Math.max(0, length - point - 1);
  if (scale === undefined || places === scale) return text;
  return places > scale ? undefined : (places === 0 ? `${text}.` : text) + '0'.repeat(scale - places);
}
