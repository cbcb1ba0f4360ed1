import { Converter } from '../core/converter.js';
import { FAIL, failed, type Fail } from '../core/fail.js';
import { settleScalar } from '../core/settle.js';
import type { Tracker } from '../core/tracker.js';
import { parseDigits } from '../json/digits.js';
import type { ExactNumber } from '../json/exact-number.js';
import { isNumber, type Raw } from '../json/raw.js';
import { checkOptions, listOf, oneOf, rules } from '../option-checks.js';
import { calendarFault, wallSeconds, writeInstant, type Written } from '../time/civil.js';
import { EPOCH_UNITS, evidentUnit, writeEpoch, writeEvidentEpoch } from '../time/epoch.js';
import { formatsReader } from '../time/formats.js';
import { readStandardTime } from '../time/spellings.js';
import { zoneReader } from '../time/zone.js';

interface TimestampOptions {
  /** Further spellings, such as `'dd/MM/yyyy HH:mm'`. They are tried before the standard ones. */
  formats?: readonly string[];
  /** The unit of every count since 1970. Without it, only 10 digits (s) and 13 digits (ms) are taken. */
  epoch?: 's' | 'ms' | 'us' | 'ns';
  /** The IANA time zone of times that name none. Without it, they are an issue. */
  zone?: string;
}

const where = 'c.timestamp()';
const expected = 'a timestamp';
/** The offset is only the writer's own: the count is already UTC. */
const DOTNET = /^\\?\/Date\((-?\d+)(?:[+-]\d{4})?\)\\?\/$/;

/** An instant, as UTC ISO text with 3 fraction digits, and more where they are not zero. */
export function timestamp(options: TimestampOptions = {}): Converter<string> {
  checkOptions(where, options, {
    formats: listOf(rules.text),
    epoch: oneOf(...Object.keys(EPOCH_UNITS)),
    zone: rules.text,
  });
  const { formats = [], epoch, zone } = options;
  const readFormats = formatsReader(where, formats);
  const instantsIn = zone === undefined ? undefined : zoneReader(where, zone);

  function fromWritten(written: Written, raw: Raw, tracker: Tracker): string | undefined | Fail {
    const fault = calendarFault(written);
    if (fault) return tracker.unexpected('value', expected, raw, fault);
    const wall = wallSeconds(written);
    if (written.offset !== undefined) return writeInstant(wall - written.offset, written.fraction);
    const instants = instantsIn?.(wall);
    if (!instants)
      return tracker.unexpected(
        'ambiguous',
        'a time with its zone',
        raw,
        "Set the `zone` option, such as 'UTC' or 'Europe/Berlin'.",
      );
    if (instants.length === 1) return writeInstant(instants[0]!, written.fraction);
    return instants.length === 0
      ? tracker.unexpected('value', expected, raw, `The clocks in ${zone} skipped that time.`)
      : tracker.unexpected(
          'ambiguous',
          expected,
          raw,
          `The clocks in ${zone} showed that time twice, so it needs an offset.`,
        );
  }

  /** Undefined means out of range. */
  function read(raw: string | number | ExactNumber, tracker: Tracker): string | undefined | Fail {
    const quick =
      epoch || formats.length > 0
        ? undefined
        : writeEvidentEpoch(typeof raw === 'number' ? raw : String(raw));
    if (quick) return quick;
    const text = String(raw).trim();
    const formatted = readFormats(text, tracker);
    if (formatted) return formatted === FAIL ? FAIL : fromWritten(formatted, raw, tracker);
    const dotnet = DOTNET.exec(text);
    if (dotnet) return writeEpoch(dotnet[1]!, 'ms');
    const standard = typeof raw === 'string' ? readStandardTime(text) : undefined;
    if (standard) return fromWritten(standard, raw, tracker);
    if (!parseDigits(text))
      return tracker.unexpected(
        'value',
        expected,
        raw,
        "Name its spelling in the `formats` option, such as 'dd/MM/yyyy HH:mm'.",
      );
    const unit = epoch ?? evidentUnit(text);
    if (unit) return writeEpoch(text, unit);
    return tracker.unexpected(
      'ambiguous',
      expected,
      raw,
      "Only counts of 10 or 13 digits show their unit: set the `epoch` option to 's', 'ms', 'us' or 'ns'.",
    );
  }

  return new Converter({
    expected,
    settle: settleScalar,
    convert(raw, tracker) {
      if (typeof raw !== 'string' && !isNumber(raw)) return tracker.wrongType(expected, raw);
      const clean =
        read(raw, tracker) ?? tracker.unexpected('value', `${expected} in the years 0 to 9999`, raw);
      if (!failed(clean) && clean !== raw)
        tracker.coerced(typeof raw === 'string' ? 'respelled' : 'from_number');
      return clean;
    },
    schema: () => ({ type: 'string', pattern: '^\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d\\.\\d{3,}Z$' }),
  });
}
