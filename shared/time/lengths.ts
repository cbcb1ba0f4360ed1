// Lengths of time, added up exactly.
import { parseDigits, type Digits } from '../json/digits.js';
import { DAY } from './civil.js';

const LONGEST = 100;
const NANOS = 1_000_000_000n;
const [WEEK, WHOLE_DAY, HOUR, MINUTE] = [7 * DAY, DAY, 3600, 60].map((seconds) => BigInt(seconds) * NANOS);

const iso = (letter: string): string => String.raw`(?:([+-]?\d+(?:[.,]\d+)?)${letter})?`;
const short = (unit: string): string => String.raw`(?:(\d+(?:\.\d+)?|\.\d+)${unit} ?)?`;

/** Each pattern captures a sign and then counts, whose units in nanoseconds follow it. */
const SPELLINGS: [RegExp, (bigint | undefined)[]][] = [
  [
    new RegExp(
      `^([+-]?)P(?=.)(?:0+Y)?(?:0+M)?${iso('W')}${iso('D')}(?:T(?=.)${iso('H')}${iso('M')}${iso('S')})?$`,
      'i',
    ),
    [WEEK, WHOLE_DAY, HOUR, MINUTE, NANOS],
  ],
  [
    /^([+-]?)(?:(\d+)\.(?=(?:[01]\d|2[0-3]):))?(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)$/,
    [WHOLE_DAY, HOUR, MINUTE, NANOS],
  ],
  // In lower case only, since M is often a month.
  [
    new RegExp(`^([+-]?)(?=[\\d.])${['d', 'h', 'm', 's', 'ms', '[uµμ]s', 'ns'].map(short).join('')}$`),
    [WHOLE_DAY, HOUR, MINUTE, NANOS, 1_000_000n, 1000n, 1n],
  ],
];

/** The seconds in `PT1H30M`, `1.02:00:00` or `1h2m3.5s`. */
export function readLength(text: string): Digits | undefined {
  if (text.length > LONGEST) return undefined;
  for (const [pattern, units] of SPELLINGS) {
    const match = pattern.exec(text);
    if (!match) continue;
    const counts = match.slice(2).map((count = '0') => count.split(/[.,]/));
    const places = Math.max(...counts.map(([, fraction = '']) => fraction.length));
    const total = counts.reduce(
      (sum, [whole, fraction = ''], i) => sum + BigInt(whole + fraction.padEnd(places, '0')) * units[i]!,
      0n,
    );
    return parseDigits(`${match[1] === '-' ? -total : total}e-${places + 9}`);
  }
  return undefined;
}
