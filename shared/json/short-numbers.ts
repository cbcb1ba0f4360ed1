// Quick ways with the plainest numbers, which are nearly all of them. Each gives undefined for any other.
import { ExactNumber } from './exact-number.js';
import type { Raw } from './raw.js';
import { unitAt } from './strings.js';

const ZERO = 0x30;
const POINT = 0x2e;
const MINUS = 0x2d;

/** Each is exact, so dividing up to 15 digits by one gives the nearest double. */
export const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/** The value of up to 15 digits, and nothing else. */
export function plainInteger(text: string): number | undefined {
  if (text === '' || text.length > 15) return undefined;
  let value = 0;
  for (let i = 0; i < text.length; i++) {
    const digit = unitAt(text, i) - ZERO;
    if (!(digit >= 0 && digit <= 9)) return undefined;
    value = value * 10 + digit;
  }
  return value;
}

/** The nearest double to up to 15 digits, with perhaps a minus and a point. It is whole only if they are. */
export function plainNumber(text: string): number | undefined {
  const { length } = text;
  if (length === 0 || length > 15) return undefined;
  const first = unitAt(text, 0) === MINUS ? 1 : 0;
  let digits = 0;
  let places = 0;
  for (let i = first; i < length; i++) {
    const unit = unitAt(text, i);
    if (unit >= ZERO && unit <= ZERO + 9) digits = digits * 10 + (unit - ZERO);
    else if (unit === POINT && places === 0 && i < length - 1) places = length - 1 - i;
    else return undefined;
  }
  if (first === length) return undefined;
  const value = places === 0 ? digits : digits / POWERS_OF_TEN[places]!;
  return first === 1 ? 0 - value : value;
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
  const first = length > 0 && unitAt(text, 0) === MINUS ? 1 : 0;
  let point = length;
  let isZero = true;
  for (let i = first; i < length; i++) {
    const unit = unitAt(text, i);
    if (unit === POINT && point === length && i < length - 1) point = i;
    else if (unit < ZERO || unit > ZERO + 9) return undefined;
    else isZero &&= unit === ZERO;
  }
  const whole = point - first;
  if (whole === 0 || (whole > 1 && unitAt(text, first) === ZERO) || (first === 1 && isZero)) return undefined;
  const places = Math.max(0, length - point - 1);
  if (scale === undefined || places === scale) return text;
  return places > scale ? undefined : (places === 0 ? `${text}.` : text) + '0'.repeat(scale - places);
}
