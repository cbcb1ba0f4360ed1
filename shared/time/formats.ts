import type { Fail } from '../core/fail.js';
import type { Tracker } from '../core/tracker.js';
import { refuse } from '../option-checks.js';
import { calendarFault, midnight, MONTHS, nameIndex, WEEKDAYS, type Written } from './civil.js';
import { OFFSET, withClock } from './spellings.js';

const ONE_OR_TWO = String.raw`\d\d?`;
const TWO = String.raw`\d\d`;

/** The Unicode date symbols that leave nothing to guess: each one's field and pattern. */
const SYMBOLS: Record<string, [field: string, pattern: string]> = {
  yyyy: ['year', String.raw`\d{4}`],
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

function compile(where: string, format: string): RegExp {
  const fields = new Set<string>();
  const fault = (problem: string): never => refuse(where, `the format "${format}" ${problem}`);
  const pattern = format.replace(
    /'([^']*)'|([a-zA-Z])\2*|[^]/g,
    (token, quoted?: string, letter?: string) => {
      if (!letter) return (quoted === '' ? "'" : (quoted ?? token)).replace(/[^\w ]/g, '\\$&');
      const [field, fieldPattern] =
        SYMBOLS[letter === 'S' || letter === 'X' ? letter : token] ??
        fault(`has "${token}". Use ${Object.keys(SYMBOLS).join(', ')}, with other letters in 'quotes'.`);
      if (fields.has(field)) fault(`has the ${field} twice.`);
      fields.add(field);
      return `(?<${field}>${fieldPattern})`;
    },
  );
  if (!['year', 'month', 'day'].every((field) => fields.has(field)))
    fault('needs a year, a month and a day: yyyy, MM and dd.');
  if (fields.has('halfDayHour') !== fields.has('halfDay'))
    fault('needs h and a together. For a 24-hour clock, use HH.');
  if (/(?<![a-zA-Z])(?:Md|dM)|(?<!M)M(?=[dy])|(?<!d)d(?=[My])/.test(format.replace(/'[^']*'/g, ' '))) {
    fault('could read one text in two ways. Without separators, use MM and dd.');
  }
  return new RegExp(`^${pattern}$`, 'i');
}

function read(pattern: RegExp, text: string): Written | undefined {
  const groups = pattern.exec(text)?.groups;
  if (!groups) return undefined;
  const { year, month, day, weekday, halfDayHour, halfDay, minute, second, fraction, zone } = groups;
  const written = midnight(+year!, /^\d/.test(month!) ? +month! : nameIndex(MONTHS, month!) + 1, +day!);
  if (weekday) written.weekday = nameIndex(WEEKDAYS, weekday);
  const hour = halfDayHour ? String((+halfDayHour % 12) + (/p/i.test(halfDay!) ? 12 : 0)) : groups.hour;
  return withClock(written, hour, minute, second, fraction, zone);
}

/**
 * Reads text by a converter's `formats`. Gives undefined where none matches, and fails where two give
 * different real dates. A result that is not on the calendar is the caller's to report.
 */
export function formatsReader(
  where: string,
  formats: readonly string[],
): (text: string, tracker: Tracker) => Written | undefined | Fail {
  const patterns = formats.map((format) => compile(where, format));
  if (patterns.length === 0) return () => undefined;
  return (text, tracker) => {
    const readings = patterns.flatMap((pattern) => read(pattern, text) ?? []);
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
