import { dateAfter1970, daysSince1970 } from './calendar.js';

/** A date and time as written, not yet checked against the calendar. */
export interface Written {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  /** The digits after the point. */
  fraction: string;
  /** Seconds east of UTC, where the text says. */
  offset: number | undefined;
  /** The zone, where the text names one but gives no offset. */
  zoneName: ZoneName | undefined;
  /** From 0 for Sunday, where the text says. */
  weekday: number | undefined;
}

export interface ZoneName {
  text: string;
  /** The offset that the spelling gives this name, unless the feed's own zone casts doubt on it. */
  presumed?: number;
}

export const DAY = 86_400;

const FIRST_SECOND = -62_167_219_200;
const LAST_SECOND = 253_402_300_799;
const TWO_DIGITS = Array.from({ length: 100 }, (_, n) => String(n).padStart(2, '0'));

export const MONTHS = [
  'january',
  'february',
  'march',
  'april',
  'may',
  'june',
  'july',
  'august',
  'september',
  'october',
  'november',
  'december',
];
export const WEEKDAYS = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'];

/** The position of a name, in full or in three letters, or -1. */
export function nameIndex(names: readonly string[], text: string): number {
  const lower = text.toLowerCase();
  return names.findIndex((name) => name === lower || (lower.length === 3 && name.startsWith(lower)));
}

export function midnight(year: number, month: number, day: number): Written {
  return {
    year,
    month,
    day,
    hour: 0,
    minute: 0,
    second: 0,
    fraction: '',
    offset: undefined,
    zoneName: undefined,
    weekday: undefined,
  };
}

export function isMidnight({ hour, minute, second, fraction }: Written): boolean {
  return hour + minute + second === 0 && (fraction === '' || !/[1-9]/.test(fraction));
}

/** Why there is no such date or time, or undefined. */
export function calendarFault(written: Written): string | undefined {
  const { year, month, day, hour, minute, second, offset = 0, weekday } = written;
  if (month < 1 || month > 12) return `There is no month ${month}.`;
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = month === 2 ? (leap ? 29 : 28) : 30 + ((month + (month >> 3)) & 1);
  if (day < 1 || day > days) return `Month ${month} of ${year} has no day ${day}.`;
  const endOfDay = hour === 24 && minute === 0 && second === 0 && !/[1-9]/.test(written.fraction);
  if ((hour > 23 && !endOfDay) || minute > 59 || second > 59) return 'There is no such time of day.';
  if (!(Math.abs(offset) < DAY)) return 'There is no such offset from UTC.';
  if (
    weekday !== undefined &&
    weekday !== new Date(wallSeconds(midnight(year, month, day)) * 1000).getUTCDay()
  ) {
    return 'The weekday does not match the date.';
  }
  return undefined;
}

/** Seconds from 1970 on a clock that shows this time, whatever its zone. */
export function wallSeconds({ year, month, day, hour, minute, second }: Written): number {
  return daysSince1970(year, month, day) * DAY + hour * 3600 + minute * 60 + second;
}

export function writeDate({ year, month, day }: Pick<Written, 'year' | 'month' | 'day'>): string {
  return `${TWO_DIGITS[Math.floor(year / 100)]}${TWO_DIGITS[year % 100]}-${TWO_DIGITS[month]}-${TWO_DIGITS[day]}`;
}

const ZERO = 0x30;
const DASH = 0x2d;
const COLON = 0x3a;

/** UTC ISO text, with 3 fraction digits and more only where they are not zero. Undefined outside the years 0 to 9999. */
export function writeInstant(seconds: number, fraction: string): string | undefined {
  if (!(seconds >= FIRST_SECOND && seconds <= LAST_SECOND)) return undefined;
  const days = Math.floor(seconds / DAY);
  const { year, month, day } = dateAfter1970(days);
  const time = (seconds - days * DAY) | 0;
  const century = (year / 100) | 0;
  const hour = (time / 3600) | 0;
  const minute = ((time / 60) | 0) % 60;
  let length = fraction.length;
  while (length > 3 && fraction[length - 1] === '0') length--;
  const place = (i: number): number => (i < length ? fraction.charCodeAt(i) : ZERO);
  // Text made in one piece is several times quicker to write out than text joined from many.
  // prettier-ignore
  const text = String.fromCharCode(
    tens(century), ones(century), tens(year % 100), ones(year), DASH, tens(month), ones(month), DASH, tens(day), ones(day),
    0x54, tens(hour), ones(hour), COLON, tens(minute), ones(minute), COLON, tens(time % 60), ones(time),
    0x2e, place(0), place(1), place(2), 0x5a,
  );
  return length > 3 ? `${text.slice(0, -1)}${fraction.slice(3, length)}Z` : text;
}

function tens(count: number): number {
  return ZERO + ((count / 10) | 0);
}

function ones(count: number): number {
  return ZERO + (count % 10);
}
