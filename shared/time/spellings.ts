import { unitAt } from '../json/strings.js';
import { midnight, MONTHS, nameIndex, WEEKDAYS, type Written } from './civil.js';

/** The pattern of `Z`, `UTC`, `+02`, `+0200`, `+02:00` and `GMT+2`. */
export const OFFSET = String.raw`Z|(?:UTC?|GMT)(?:[+-]\d\d?(?::?\d\d)?)?|[+-]\d\d(?::?\d\d)?`;

const ONLY_OFFSET = new RegExp(`^(?:${OFFSET})$`, 'i');
/** An abbreviation, such as `EET`. */
const NAME = '(?![ap]m\\b)[a-z]{2,6}';

const USUAL = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:[0-5]\d)$/;
const ISO = new RegExp(
  String.raw`^(\d{4})[-/](\d\d?)[-/](\d\d?)(?:[T ](\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?: ?(${OFFSET})(?:(?<=\d) ${NAME}| UTC)?| (${NAME}))?(?: ?\[([\w/+-]+)\])?)?$`,
  'i',
);
const ISO_BASIC = new RegExp(
  String.raw`^(\d{4})(\d\d)(\d\d)T(\d\d):?(\d\d)(?::?(\d\d)(?:[.,](\d+))?)?(${OFFSET})?$`,
  'i',
);
/** `09:00-17:00` is a span of the day: no place is that far west. */
const SPAN = / \d\d?:\d\d ?-(?:1[3-9]|2\d):\d\d$/;

const CLOCK = String.raw`(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d))?`;
const ZONE = `(?<zone>${OFFSET}|${NAME})`;
const COMMENT = String.raw`(?: \((?<comment>[^()]*)\))?`;
const WITH_NAMES = [
  // RFC 2822, then C's asctime with a zone, then JavaScript's Date.toString.
  String.raw`(?:(?<weekday>[a-z]+),? {1,2})?(?<day>\d\d?)[ -](?<month>[a-z]+)[ -](?<year>\d{4}) ${CLOCK}(?: ${ZONE})?${COMMENT}`,
  String.raw`(?<weekday>[a-z]+) (?<month>[a-z]+) {1,2}(?<day>\d\d?) ${CLOCK}(?: ${ZONE})? (?<year>\d{4})`,
  String.raw`(?<weekday>[a-z]+) (?<month>[a-z]+) (?<day>\d\d) (?<year>\d{4}) ${CLOCK} ${ZONE}${COMMENT}`,
].map((pattern) => new RegExp(`^${pattern}$`, 'i'));

/** RFC 2822 fixes these names. Anywhere else they are ambiguous. */
const RFC_ZONES: Record<string, number> = {
  EST: -5,
  EDT: -4,
  CST: -6,
  CDT: -5,
  MST: -7,
  MDT: -6,
  PST: -8,
  PDT: -7,
};

/** Seconds east of UTC; NaN for an offset with 60 minutes or more; undefined for text that is no offset. */
export function offsetIn(zone: string): number | undefined {
  if (zone === 'Z') return 0;
  if (!ONLY_OFFSET.test(zone)) return undefined;
  const match = /([+-])(\d\d?):?(\d\d)?$/.exec(zone);
  if (!match) return 0;
  // Three digits, as in GMT+530, are an hour and its minutes.
  const [, sign, hours, minutes = '0'] =
    match[0].length === 4 ? (/(.)(\d)(\d\d)/.exec(match[0]) ?? match) : match;
  return Number(minutes) > 59 ? NaN : (sign === '-' ? -60 : 60) * (Number(hours) * 60 + Number(minutes));
}

/** Reads the spellings of a time that mean the same everywhere. */
export function readStandardTime(text: string): Written | undefined {
  const usual = readUsualTime(text);
  if (usual) return usual;
  const iso = ISO.exec(text) ?? ISO_BASIC.exec(text);
  if (iso && (iso[6] !== undefined || !SPAN.test(text))) {
    const written = midnight(+iso[1]!, +iso[2]!, +iso[3]!);
    return withClock(written, iso[4], iso[5], iso[6], iso[7], iso[8] ?? iso[9] ?? iso[10]);
  }
  for (const pattern of WITH_NAMES) {
    const groups = pattern.exec(text)?.groups;
    if (!groups) continue;
    const written = midnight(+groups.year!, nameIndex(MONTHS, groups.month!) + 1, +groups.day!);
    if (groups.weekday) written.weekday = nameIndex(WEEKDAYS, groups.weekday);
    if (written.month === 0 || written.weekday === -1) return undefined;
    const { hour, minute, second, zone, comment = '' } = groups;
    // Brackets hold a remark on the zone before them, or else the zone itself.
    withClock(written, hour, minute, second, undefined, zone ?? comment.trim());
    const hours = pattern === WITH_NAMES[0] ? RFC_ZONES[zone?.toUpperCase() ?? ''] : undefined;
    if (hours !== undefined) written.zoneName!.presumed = hours * 3600;
    const stated = written.offset ?? written.zoneName?.presumed;
    if (stated !== undefined && /\d/.test(comment) && (offsetIn(comment) ?? stated) !== stated)
      return undefined;
    return written;
  }
  return undefined;
}

/** `2024-03-05T06:07:00Z`, perhaps with a fraction or `+02:00`: what `ISO` matches most, read without it. */
function readUsualTime(text: string): Written | undefined {
  if (!USUAL.test(text)) return undefined;
  const last = text.length - 1;
  const zone = unitAt(text, last) === 0x5a ? last : last - 5;
  const minutes = zone === last ? 0 : 60 * twoDigits(text, zone + 1) + twoDigits(text, zone + 4);
  return {
    year: 100 * twoDigits(text, 0) + twoDigits(text, 2),
    month: twoDigits(text, 5),
    day: twoDigits(text, 8),
    hour: twoDigits(text, 11),
    minute: twoDigits(text, 14),
    second: twoDigits(text, 17),
    fraction: zone > 20 ? text.slice(20, zone) : '',
    offset: 60 * (unitAt(text, zone) === 0x2d ? 0 - minutes : minutes),
    zoneName: undefined,
    weekday: undefined,
  };
}

function twoDigits(text: string, at: number): number {
  return 10 * (unitAt(text, at) - 0x30) + unitAt(text, at + 1) - 0x30;
}

export function readStandardDate(text: string): Written | undefined {
  const match = /^(\d{4})-(\d\d)-(\d\d)$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  return match ? midnight(+match[1]!, +match[2]!, +match[3]!) : undefined;
}

export function withClock(
  written: Written,
  hour = '0',
  minute = '0',
  second = '0',
  fraction = '',
  zone?: string,
): Written {
  written.hour = +hour;
  written.minute = +minute;
  written.second = +second;
  written.fraction = fraction;
  if (zone) written.offset = offsetIn(zone);
  if (zone && written.offset === undefined) written.zoneName = { text: zone };
  return written;
}
