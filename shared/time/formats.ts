import type { Fail } from '../core/fail.js';
import type { Tracker } from '../core/tracker.js';
import { listOf, refuse, rules, type Rule } from '../option-checks.js';
import { calendarFault, midnight, MONTHS, nameIndex, WEEKDAYS, type Written } from './civil.js';
import { OFFSET, withClock } from './spellings.js';

export interface FormatOptions {
  /** Further spellings, such as `'dd/MM/yyyy HH:mm'`. They are tried before the standard ones. */
  formats?: readonly string[];
  /** Allows `yy` in `formats`, for the hundred years from this one: with 1950, `49` is 2049. */
  firstYear?: number;
}

/** @internal */
export const FORMAT_OPTIONS: Record<keyof FormatOptions, Rule> = {
  formats: listOf(rules.text),
  firstYear: {
    expected: 'a year from 1000 to 9900',
    test: (value) => Number.isInteger(value) && (value as number) >= 1000 && (value as number) <= 9900,
  },
};

interface Format {
  pattern: RegExp;
  /** `Z`, `UTC` or `GMT`, where the format has it in quotes instead of reading a zone. */
  quotedZone: string | undefined;
}

const ONE_OR_TWO = String.raw`\d\d?`;
const TWO = String.raw`\d\d`;

/** The Unicode date symbols that leave nothing to guess: each one's field and pattern. */
const SYMBOLS: Record<string, [field: string, pattern: string]> = {
  yyyy: ['year', String.raw`\d{4}`],
  yy: ['year', TWO],
  M: ['month', ONE_OR_TWO],
  MM: ['month', TWO],
  MMM: ['month', MONTHS.map((name) => name.slice(0, 3)).join('|')],
  MMMM: ['month', MONTHS.join('|')],
  d: ['day', ONE_OR_TWO],
  dd: ['day', TWO],
  EEE: ['weekday', WEEKDAYS.map((name) => name.slice(0, 3)).join('|')],
  EEEE: ['weekday', WEEKDAYS.join('|')],
  H: ['hour', ONE_OR_TWO],
  HH: ['hour', TWO],
  h: ['halfDayHour', '1[0-2]|0?[1-9]'],
  hh: ['halfDayHour', '1[0-2]|0[1-9]'],
  a: ['halfDay', '[ap]m'],
  mm: ['minute', TWO],
  ss: ['second', TWO],
  S: ['fraction', String.raw`\d+`],
  X: ['zone', OFFSET],
};

function escape(text: string): string {
  return text.replace(/[^\w ]/g, '\\$&');
}

function compile(
  where: string,
  format: string,
  firstYear: number | undefined,
  zoneNames: readonly string[],
): Format {
  const fields = new Set<string>();
  const fault = (problem: string): never => refuse(where, `the format "${format}" ${problem}`);
  const pattern = format.replace(
    /'([^']*)'|([a-zA-Z])\2*|[^]/g,
    (token, quoted?: string, letter?: string) => {
      if (!letter) return escape(quoted === '' ? "'" : (quoted ?? token));
      if (token === 'yy' && firstYear === undefined)
        fault('has "yy", whose century would be a guess. Set "firstYear", the first of its hundred years.');
      const [field, fieldPattern] =
        SYMBOLS[letter === 'S' || letter === 'X' ? letter : token] ??
        fault(`has "${token}". Use ${Object.keys(SYMBOLS).join(', ')}, with other letters in 'quotes'.`);
      if (fields.has(field)) fault(`has the ${field} twice.`);
      fields.add(field);
      return `(?<${field}>${[fieldPattern, ...(field === 'zone' ? zoneNames.map(escape) : [])].join('|')})`;
    },
  );
  if (!['year', 'month', 'day'].every((field) => fields.has(field)))
    fault('needs a year, a month and a day: yyyy, MM and dd.');
  if (fields.has('halfDayHour') !== fields.has('halfDay'))
    fault('needs h and a together. For a 24-hour clock, use HH.');
  if (fields.has('halfDayHour') && fields.has('hour')) fault('has the hour twice.');
  if (/(?<![a-zA-Z])(?:Md|dM)|(?<!M)M(?=[dy])|(?<!d)d(?=[My])/.test(format.replace(/'[^']*'/g, ' '))) {
    fault('could read one text in two ways. Without separators, use MM and dd.');
  }
  const quotedZone = fields.has('zone') ? undefined : /\b(?:Z|UTC|GMT)\b/.exec(format)?.[0];
  return { pattern: new RegExp(`^${pattern}$`, 'i'), quotedZone };
}

function read({ pattern, quotedZone }: Format, text: string, firstYear: number): Written | undefined {
  const groups = pattern.exec(text)?.groups;
  if (!groups) return undefined;
  const { year, month, day, weekday, halfDayHour, halfDay, minute, second, fraction, zone } = groups;
  const fullYear = year!.length === 2 ? firstYear + ((+year! + 100 - (firstYear % 100)) % 100) : +year!;
  const written = midnight(fullYear, /^\d/.test(month!) ? +month! : nameIndex(MONTHS, month!) + 1, +day!);
  if (weekday) written.weekday = nameIndex(WEEKDAYS, weekday);
  if (quotedZone) written.zoneName = { text: quotedZone, presumed: 0 };
  const hour = halfDayHour ? String((+halfDayHour % 12) + (/p/i.test(halfDay!) ? 12 : 0)) : groups.hour;
  return withClock(written, hour, minute, second, fraction, zone);
}

/**
 * Reads text by a converter's `formats`. Gives undefined where none matches, and fails where two give
 * different real dates. A result that is not on the calendar is the caller's to report.
 */
export function formatsReader(
  where: string,
  { formats = [], firstYear }: FormatOptions,
  zoneNames: readonly string[] = [],
): (text: string, tracker: Tracker) => Written | undefined | Fail {
  const patterns = formats.map((format) => compile(where, format, firstYear, zoneNames));
  if (patterns.length === 0) return () => undefined;
  return (text, tracker) => {
    const readings = patterns.flatMap((pattern) => read(pattern, text, firstYear ?? 0) ?? []);
    const real = readings.filter((written) => !calendarFault(written));
    if (real.length > 1 && new Set(real.map((written) => JSON.stringify(written))).size > 1) {
      return tracker.unexpected(
        'ambiguous',
        'a date that can be read in one way',
        text,
        'Two of the `formats` disagree on it: keep the right one.',
      );
    }
    return real[0] ?? readings[0];
  };
}
