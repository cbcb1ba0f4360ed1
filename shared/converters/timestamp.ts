import { Converter } from '../core/converter.js';
import { FAIL, failed, type Fail } from '../core/fail.js';
import { settleScalar } from '../core/settle.js';
import { pathOrigins } from '../core/sources.js';
import type { Tracker } from '../core/tracker.js';
import { parseDigits } from '../json/digits.js';
import type { ExactNumber } from '../json/exact-number.js';
import { nothingHint } from '../json/nothing.js';
import { isNumber, RawObject, type Raw } from '../json/raw.js';
import { checkOptions, mapOf, oneOf, refuse, rules } from '../option-checks.js';
import { calendarFault, writeInstant, type Written } from '../time/civil.js';
import { readDayCount } from '../time/day-counts.js';
import { DOTNET_DATE, evidentUnit, writeEpoch, writeEvidentEpoch, writeTicks } from '../time/epoch.js';
import { formatHint, formatsFitting } from '../time/format-hint.js';
import { FORMAT_OPTIONS, formatsReader, type FormatOptions } from '../time/formats.js';
import { instantOf, type Zones } from '../time/instant.js';
import { readSecondsObject, readTimeList } from '../time/parts.js';
import { siblingZone } from '../time/sibling-zone.js';
import { readStandardTime } from '../time/spellings.js';
import { declaredZone } from '../time/zone.js';

interface TimestampOptions extends FormatOptions {
  /**
   * The unit of every count: since 1970, .NET's ticks, or Excel's days, which need a zone. Without it,
   * only 10 digits (s) and 13 digits (ms) are taken.
   */
  epoch?: 's' | 'ms' | 'us' | 'ns' | 'ticks' | 'excel';
  /** The IANA time zone of times that name none. Without it, they are an issue. */
  zone?: string;
  /** The path of a field beside this one that names the zone. Where that is absent, `zone` applies. */
  zoneFrom?: string;
  /** What abbreviations mean, as offsets: `{ EET: '+02:00' }`. */
  zoneNames?: Readonly<Record<string, string>>;
}

/** Undefined means out of range. */
type Reading = string | undefined | Fail;

const where = 'c.timestamp()';
const expected = 'a timestamp';
const EPOCH_HINT =
  "Only counts of 10 or 13 digits show their unit: set the `epoch` option to 's', 'ms', 'us', 'ns', 'ticks' or 'excel'.";

/** An instant, as UTC ISO text with 3 fraction digits, and more where they are not zero. */
export function timestamp(options: TimestampOptions = {}): Converter<string> {
  checkOptions(where, options, {
    ...FORMAT_OPTIONS,
    epoch: oneOf('s', 'ms', 'us', 'ns', 'ticks', 'excel'),
    zone: rules.text,
    zoneFrom: rules.text,
    zoneNames: mapOf(rules.text),
  });
  const { formats = [], epoch, zoneFrom, zoneNames = {} } = options;
  if (epoch === 'excel' && !options.zone && !zoneFrom)
    refuse(where, `Excel's numbers name no zone, so epoch "excel" needs "zone" or "zoneFrom".`);
  const zone = options.zone === undefined ? undefined : declaredZone(where, options.zone);
  const names = new Map(
    Object.entries(zoneNames).map(([name, meaning]) => [name.toUpperCase(), declaredZone(where, meaning)]),
  );
  const siblings = zoneFrom === undefined ? undefined : pathOrigins(where, 'path', zoneFrom);
  const zoneBeside = siblings && siblingZone(zoneFrom!, siblings, names);
  const zones: Zones = { names, local: (tracker) => zoneBeside?.read(tracker) ?? zone };
  const readFormats = formatsReader(where, options, [...names.keys()]);

  function fromWritten(written: Written | undefined | Fail, raw: Raw, tracker: Tracker): Reading {
    if (written === undefined || failed(written)) return written;
    const fault = calendarFault(written);
    if (fault) return tracker.unexpected('value', expected, raw, `${fault} ${nothingHint(raw) ?? ''}`.trim());
    const instant = instantOf(written, zones, raw, tracker);
    return failed(instant) ? FAIL : writeInstant(instant, written.fraction);
  }

  function fromScalar(raw: string | number | ExactNumber, tracker: Tracker): Reading {
    const quick =
      epoch || formats.length > 0
        ? undefined
        : writeEvidentEpoch(typeof raw === 'number' ? raw : String(raw));
    if (quick) return quick;
    const text = String(raw).trim();
    const dotnet = text.endsWith('/') && DOTNET_DATE.exec(text);
    if (dotnet) return writeEpoch(dotnet[1]!, 'ms');
    const written =
      readFormats(text, tracker) ?? (typeof raw === 'string' ? readStandardTime(text) : undefined);
    if (written) return fromWritten(written, raw, tracker);
    const count = parseDigits(text);
    if (!count) return tracker.unexpected('value', expected, raw, formatHint(text));
    if (epoch === 'excel') return fromWritten(readDayCount(count, epoch, raw, tracker), raw, tracker);
    if (epoch === 'ticks') return writeTicks(count);
    const unit = epoch ?? evidentUnit(text);
    if (unit) return writeEpoch(text, unit);
    const hint = formatsFitting(text).length > 0 ? `${formatHint(text)} ${EPOCH_HINT}` : EPOCH_HINT;
    return tracker.unexpected('ambiguous', expected, raw, hint);
  }

  function fromParts(raw: Raw, tracker: Tracker): Reading {
    if (raw instanceof RawObject)
      return (
        readSecondsObject(raw, tracker) ??
        tracker.wrongType(
          expected,
          raw,
          'An object must hold whole `seconds` since 1970, perhaps `nanos`, and no more.',
        )
      );
    const written = Array.isArray(raw) ? readTimeList(raw, tracker) : undefined;
    if (!written) return tracker.wrongType(expected, raw);
    if (!failed(written) && (raw as Raw[]).length === 3)
      return tracker.wrongType(expected, raw, 'For a day with no time, use c.date().');
    return fromWritten(written, raw, tracker);
  }

  return new Converter({
    expected,
    settle: settleScalar,
    convert(raw, tracker) {
      const clean =
        (typeof raw === 'string' || isNumber(raw) ? fromScalar(raw, tracker) : fromParts(raw, tracker)) ??
        tracker.unexpected('value', `${expected} in the years 0 to 9999`, raw);
      if (!failed(clean) && clean !== raw) tracker.coerced(isNumber(raw) ? 'from_number' : 'respelled');
      return clean;
    },
    schema: () => ({ type: 'string', pattern: '^\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d\\.\\d{3,}Z$' }),
    needs: { context: !!zoneBeside, beside: zoneBeside?.field },
  });
}
