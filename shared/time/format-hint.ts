import { nothingHint } from '../json/nothing.js';
import { calendarFault, midnight, MONTHS, nameIndex, WEEKDAYS } from './civil.js';
import { OFFSET } from './spellings.js';

const CLOCK = new RegExp(
  String.raw`(\d\d?):\d\d(:\d\d)?(?:([.,])\d+)?(?:( ?)[ap]m\b)?(?:( ?)(?:${OFFSET})$|( )(?<name>[a-z]{2,5})$)?`,
  'i',
);
/** Stands where the clock was, among the date's tokens. */
const CLOCK_MARK = '\0';
const RUN_TOGETHER: Record<number, string[]> = {
  6: ['yyMMdd', 'ddMMyy', 'MMddyy'],
  8: ['yyyyMMdd', 'ddMMyyyy', 'MMddyyyy'],
  12: ['yyyyMMddHHmm'],
  14: ['yyyyMMddHHmmss'],
};

/** What to do about text that no spelling fits. */
export function formatHint(text: string): string {
  const formats = formatsFitting(text);
  if (formats.length === 0)
    return (
      nothingHint(text) ?? 'If it has a year, a month and a day, name its spelling in the `formats` option.'
    );
  const shown = formats.map((format) => (format.includes("'") ? `"${format}"` : `'${format}'`));
  return [
    `Name its spelling in the \`formats\` option: ${shown.join(' or ')}${shown.length > 1 ? ', whichever the source means' : ''}.`,
    formats.some((format) => !format.includes('yyyy')) && 'For yy, set `firstYear` too.',
    CLOCK.exec(text)?.groups!.name && "Give the zone's offset in `zoneNames`.",
  ]
    .filter(Boolean)
    .join(' ');
}

/** The formats by which this text is a day of the calendar. */
export function formatsFitting(text: string): string[] {
  if (!/^[\p{L}\d ,./:+_-]{6,60}$/u.test(text)) return [];
  if (/^\d+$/.test(text)) return (RUN_TOGETHER[text.length] ?? []).filter((format) => fits(format, text));
  const clock = CLOCK.exec(text);
  const tokens = text.replace(CLOCK, CLOCK_MARK).match(/\d+|[a-z]+|[^]/gi)!;
  const numbers = tokens.filter((token) => /^\d/.test(token));
  const month = tokens.map((token) => nameIndex(MONTHS, token) + 1).find((one) => one > 0);
  const short = numbers.some((number) => number.length === 1);
  return (month ? ['dy', 'yd'] : ['dMy', 'Mdy', 'yMd']).flatMap((order) => {
    const part = (letter: string): string => numbers[order.indexOf(letter)] ?? String(month);
    if (order.length !== numbers.length || !isDay(part('y'), part('M'), part('d'))) return [];
    const letters = [...order];
    const symbols = tokens.map((token) => {
      if (token === CLOCK_MARK) return clockFormat(clock!);
      if (!/^\d/.test(token)) return wordFormat(token);
      const letter = letters.shift()!;
      return letter.repeat(letter === 'y' ? token.length : short ? 1 : 2);
    });
    return symbols.join('');
  });
}

function isDay(year: string, month: string, day: string): boolean {
  if (!/^\d\d(?:\d\d)?$/.test(year) || month.length > 2 || day.length > 2) return false;
  return !calendarFault(midnight(+year, +month, +day));
}

function fits(format: string, digits: string): boolean {
  const part = (letter: string): string =>
    digits.slice(format.indexOf(letter), format.lastIndexOf(letter) + 1);
  return isDay(part('y'), part('M'), part('d')) && /^(?:19|20)?\d\d$/.test(part('y'));
}

function wordFormat(token: string): string {
  if (!/^[a-z]/i.test(token)) return token;
  const letter = nameIndex(MONTHS, token) >= 0 ? 'M' : nameIndex(WEEKDAYS, token) >= 0 ? 'E' : undefined;
  return letter ? letter.repeat(token.length === 3 ? 3 : 4) : `'${token}'`;
}

function clockFormat([, hour, second, point, beforeHalf, beforeOffset, beforeName]: RegExpExecArray): string {
  const beforeZone = beforeOffset ?? beforeName;
  return [
    beforeHalf === undefined ? 'H'.repeat(hour!.length) : 'h',
    second ? ':mm:ss' : ':mm',
    point ? `${point}S` : '',
    beforeHalf === undefined ? '' : `${beforeHalf}a`,
    beforeZone === undefined ? '' : `${beforeZone}X`,
  ].join('');
}
