import { parseDigits, trimDigits, writeDigits, writtenLength, type Digits } from '../json/digits.js';
import { plainInteger } from '../json/short-numbers.js';
import { wallSeconds, writeInstant, type Written } from './civil.js';
import { offsetIn, readStandardTime } from './spellings.js';

/** By how many digits each unit is finer than a second. */
const EPOCH_UNITS = { s: 0, ms: 3, us: 6, ns: 9 } as const;
type EpochUnit = keyof typeof EPOCH_UNITS;

const MOST_DIGITS = 60;
const TICKS_BEFORE_1970 = 621_355_968_000_000_000n;

/** The offset is only the writer's own: the count is already UTC. */
export const DOTNET_DATE = /^\\?\/Date\((-?\d+)([+-]\d{4})?\)\\?\/$/;

/** The unit that a count's size leaves no doubt about. */
export function evidentUnit(text: string): EpochUnit | undefined {
  const parsed = parseDigits(text);
  // A plus or a leading zero makes it look like a phone number or a code.
  if (!parsed || !/^[1-9]/.test(text)) return undefined;
  const { digits, exponent } = trimDigits(parsed);
  const wholeDigits = digits.length + exponent;
  return wholeDigits === 10 ? 's' : wholeDigits === 13 && exponent >= 0 ? 'ms' : undefined;
}

const MILLISECONDS = Array.from({ length: 1000 }, (_, count) => String(count).padStart(3, '0'));

function writeMilliseconds(count: number): string | undefined {
  const seconds = Math.floor(count / 1000);
  return writeInstant(seconds, MILLISECONDS[(count - 1000 * seconds) | 0]!);
}

/** The same as `evidentUnit` and then `writeEpoch`, but quick, for a whole count of 10 or 13 digits. */
export function writeEvidentEpoch(written: number | string): string | undefined {
  const count =
    typeof written === 'number' ? written : written.startsWith('0') ? undefined : plainInteger(written);
  if (count === undefined || !Number.isInteger(count)) return undefined;
  if (count >= 1e9 && count < 1e10) return writeInstant(count, '');
  return count >= 1e12 && count < 1e13 ? writeMilliseconds(count) : undefined;
}

/** A count since 1970 as UTC ISO text, to the last digit; undefined if it is no number or out of range. */
export function writeEpoch(text: string, unit: EpochUnit): string | undefined {
  const plain = unit === 'ms' ? plainInteger(text) : undefined;
  if (plain !== undefined) return writeMilliseconds(plain);
  const parsed = parseDigits(text);
  if (!parsed) return undefined;
  const seconds = trimDigits({ ...parsed, exponent: parsed.exponent - EPOCH_UNITS[unit] });
  const places = Math.max(0, -seconds.exponent);
  if (writtenLength(seconds, places) > MOST_DIGITS) return undefined;
  const [whole, fraction = ''] = writeDigits(seconds, places).split('.');
  if (!seconds.negative || fraction === '') return writeInstant(Number(whole), fraction);
  return writeInstant(
    Number(whole) - 1,
    String(10n ** BigInt(places) - BigInt(fraction)).padStart(places, '0'),
  );
}

/** The same for .NET's ticks: tenths of a microsecond since the year 1. */
export function writeTicks(count: Digits): string | undefined {
  const ticks = trimDigits(count);
  if (ticks.negative || ticks.exponent < 0 || writtenLength(ticks, 0) > MOST_DIGITS) return undefined;
  return writeEpoch(`${BigInt(writeDigits(ticks, 0)) - TICKS_BEFORE_1970}e-7`, 's');
}

/** A count whose unit is evident, or `/Date(…)/`, as the writer's clock showed it: UTC, unless it says otherwise. */
export function readEvidentInstant(text: string): Written | undefined {
  const [, count = text, zone = 'Z'] = DOTNET_DATE.exec(text) ?? [];
  const unit = count === text ? evidentUnit(text) : 'ms';
  const utc = unit && readStandardTime(writeEpoch(count, unit) ?? '');
  const offset = offsetIn(zone)!;
  const local = utc && readStandardTime(writeInstant(wallSeconds(utc) + offset, utc.fraction) ?? '');
  return local && { ...local, offset };
}
