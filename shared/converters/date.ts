import { Converter } from '../core/converter.js';
import { FAIL, failed, type Fail } from '../core/fail.js';
import { settleScalar } from '../core/settle.js';
import type { Tracker } from '../core/tracker.js';
import { parseDigits } from '../json/digits.js';
import { nothingHint } from '../json/nothing.js';
import { isNumber, RawObject, type Raw } from '../json/raw.js';
import { checkOptions, oneOf, rules } from '../option-checks.js';
import { calendarFault, isMidnight, writeDate, writeInstant, type Written } from '../time/civil.js';
import { readDayCount } from '../time/day-counts.js';
import { readEvidentInstant } from '../time/epoch.js';
import { formatHint, formatsFitting } from '../time/format-hint.js';
import { FORMAT_OPTIONS, formatsReader, type FormatOptions } from '../time/formats.js';
import { instantOf, type Zones } from '../time/instant.js';
import { readSecondsObject, readTimeList } from '../time/parts.js';
import { readStandardDate, readStandardTime } from '../time/spellings.js';
import { declaredZone } from '../time/zone.js';

interface DateOptions extends FormatOptions {
  /** What a number counts: days since 1970, or Excel's serial days. */
  epoch?: 'days' | 'excel';
  /** Takes any instant, and gives its day in this IANA time zone. Without it, a time must be midnight. */
  zone?: string;
}

const where = 'c.date()';
const expected = 'a date';
const OUT_OF_RANGE = `${expected} in the years 0 to 9999`;

/** A day of the calendar, as `YYYY-MM-DD`. */
export function date(options: DateOptions = {}): Converter<string> {
  checkOptions(where, options, { ...FORMAT_OPTIONS, epoch: oneOf('days', 'excel'), zone: rules.text });
  const { epoch } = options;
  const zone = options.zone === undefined ? undefined : declaredZone(where, options.zone);
  const zones: Zones = { names: undefined, local: () => zone };
  const readFormats = formatsReader(where, options);

  function fromText(text: string, raw: Raw, tracker: Tracker): Written | Fail {
    const standard = typeof raw === 'string' && (readStandardDate(text) ?? readStandardTime(text));
    if (standard) return standard;
    const count = parseDigits(text);
    if (count && epoch) {
      const written = readDayCount(count, epoch, raw, tracker);
      // Days since 1970 are counted in UTC, which matters only where there is a fraction.
      if (epoch === 'days' && written && !failed(written) && !isMidnight(written)) written.offset = 0;
      return written ?? tracker.unexpected('value', OUT_OF_RANGE, raw);
    }
    const instant = readEvidentInstant(text);
    if (instant) return instant;
    const hints = [
      (!count || formatsFitting(text).length > 0) && formatHint(text),
      count && "If it counts days, set the `epoch` option to 'days' (since 1970) or 'excel'.",
    ];
    return tracker.unexpected('value', 'a date as YYYY-MM-DD', raw, hints.filter(Boolean).join(' '));
  }

  function fromParts(raw: Raw, tracker: Tracker): Written | Fail {
    if (Array.isArray(raw)) return readTimeList(raw, tracker) ?? tracker.wrongType(expected, raw);
    const instant = raw instanceof RawObject ? readSecondsObject(raw, tracker) : undefined;
    if (instant === undefined) return tracker.wrongType(expected, raw);
    return failed(instant) ? FAIL : readStandardTime(instant)!;
  }

  /** A format with a time of day is the feed's word that the time is not wanted. */
  function dayOf(written: Written, byFormat: boolean, raw: Raw, tracker: Tracker): string | Fail {
    const fault = calendarFault(written);
    if (fault) return tracker.unexpected('value', expected, raw, `${fault} ${nothingHint(raw) ?? ''}`.trim());
    if (zone && (written.offset !== undefined || written.zoneName)) {
      const instant = instantOf(written, zones, raw, tracker);
      if (failed(instant)) return FAIL;
      const there = writeInstant(instant + zone.offsetAt(instant), '');
      return there?.slice(0, 10) ?? tracker.unexpected('value', OUT_OF_RANGE, raw);
    }
    if (isMidnight(written)) return writeDate(written);
    if (!byFormat && written.hour === 24)
      return tracker.unexpected('ambiguous', expected, raw, '24:00 ends one day and starts the next.');
    if (!byFormat && !zone)
      return tracker.unexpected(
        'value',
        'a date, or a time of exactly midnight',
        raw,
        'To keep the time, use c.timestamp(). To take its day in some place, set the `zone` option.',
      );
    tracker.coerced('rounded');
    return writeDate(written);
  }

  return new Converter({
    expected,
    settle: settleScalar,
    convert(raw, tracker) {
      const text = typeof raw === 'string' || isNumber(raw) ? String(raw).trim() : undefined;
      const formatted = text === undefined ? undefined : readFormats(text, tracker);
      const written =
        formatted ?? (text === undefined ? fromParts(raw, tracker) : fromText(text, raw, tracker));
      const clean = failed(written) ? FAIL : dayOf(written, written === formatted, raw, tracker);
      if (!failed(clean) && clean !== raw) tracker.coerced('respelled');
      return clean;
    },
    schema: () => ({ type: 'string', pattern: '^\\d{4}-\\d\\d-\\d\\d$' }),
  });
}
