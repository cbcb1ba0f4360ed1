import type { Fail } from '../core/fail.js';
import type { Tracker } from '../core/tracker.js';
import { trimDigits, writtenLength, type Digits } from '../json/digits.js';
import type { Raw } from '../json/raw.js';
import { DAY, writeInstant, type Written } from './civil.js';
import { readStandardTime } from './spellings.js';

const EXCEL_1970 = 25_569;
/** Excel counts a 29 February 1900 that never was, and other spreadsheets do not, so they agree only from here. */
const FIRST_SURE_SERIAL = 61;
const MOST_DIGITS = 60;
const DAY_IN_MS = BigInt(1000 * DAY);

/**
 * The wall-clock time of a count of days, or undefined outside the years 0 to 9999. A fraction of a day
 * can seldom be exact, so it is rounded to the millisecond, as spreadsheets show it.
 */
export function readDayCount(
  count: Digits,
  epoch: 'days' | 'excel',
  raw: Raw,
  tracker: Tracker,
): Written | undefined | Fail {
  const trimmed = trimDigits(count);
  const { negative, digits, exponent } = trimmed;
  const places = Math.max(0, -exponent);
  if (writtenLength(trimmed, places) > MOST_DIGITS) return undefined;
  const divisor = 10n ** BigInt(places);
  const scaled = BigInt(digits) * 10n ** BigInt(exponent + places) * DAY_IN_MS;
  if (scaled % divisor !== 0n) tracker.coerced('rounded');
  let milliseconds = Number((scaled + divisor / 2n) / divisor) * (negative ? -1 : 1);
  if (epoch === 'excel') {
    if (milliseconds < FIRST_SURE_SERIAL * DAY * 1000)
      return tracker.unexpected(
        'ambiguous',
        `a serial number from ${FIRST_SURE_SERIAL}`,
        raw,
        digits === ''
          ? 'If 0 stands for nothing, list it in `nulls`.'
          : 'Spreadsheets disagree on the days before March 1900.',
      );
    milliseconds -= EXCEL_1970 * DAY * 1000;
  }
  const seconds = Math.floor(milliseconds / 1000);
  const text = writeInstant(seconds, String(milliseconds - 1000 * seconds).padStart(3, '0'));
  return text === undefined ? undefined : { ...readStandardTime(text)!, offset: undefined };
}
