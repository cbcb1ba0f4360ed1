import { Converter } from '../core/converter.js';
import type { Fail } from '../core/fail.js';
import { settleScalar } from '../core/settle.js';
import type { Tracker } from '../core/tracker.js';
import { parseDigits } from '../json/digits.js';
import { nothingHint } from '../json/nothing.js';
import { isNumber, type Raw } from '../json/raw.js';
import { toDouble } from '../numbers/to-double.js';
import { checkOptions, oneOf } from '../option-checks.js';
import { readLength } from '../time/lengths.js';

interface DurationOptions {
  /** The unit of a bare number. Without it, one is an issue. */
  unit?: 's' | 'ms';
}

const expected = 'a duration';

/** A length of time in seconds, from `PT1H30M`, `01:30:00`, `1.02:00:00` or `1h2m3.5s`. */
export function duration(options: DurationOptions = {}): Converter<number> {
  checkOptions('c.duration()', options, { unit: oneOf('s', 'ms') });
  const { unit } = options;
  return new Converter({
    expected,
    settle: settleScalar,
    convert(raw, tracker) {
      if (typeof raw !== 'string' && !isNumber(raw)) return tracker.wrongType(expected, raw);
      const text = String(raw).trim();
      const count = parseDigits(text);
      if (count && !unit)
        return tracker.unexpected('ambiguous', expected, raw, "Set the `unit` option to 's' or 'ms'.");
      const seconds = count
        ? { ...count, exponent: count.exponent - (unit === 'ms' ? 3 : 0) }
        : readLength(text);
      if (!seconds) return unreadable(text, raw, tracker);
      if (typeof raw === 'string') tracker.coerced('from_text');
      return (
        toDouble(seconds, tracker) ?? tracker.unexpected('value', 'a duration that a double can hold', raw)
      );
    },
    schema: () => ({ type: 'number' }),
  });
}

function unreadable(text: string, raw: Raw, tracker: Tracker): Fail {
  const doubt = /^[+-]?P[^T]*\d[YM]/i.test(text)
    ? 'Years and months have no fixed length. To keep it as written, use c.string().'
    : /^[+-]?\d+:\d\d$/.test(text) && 'It may be hours and minutes, or minutes and seconds.';
  return doubt
    ? tracker.unexpected('ambiguous', expected, raw, doubt)
    : tracker.unexpected('value', `${expected} such as PT1H30M, 01:30:00 or 1h30m`, raw, nothingHint(raw));
}
