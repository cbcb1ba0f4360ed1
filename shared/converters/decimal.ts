import { Converter } from '../core/converter.js';
import { FAIL, type Fail } from '../core/fail.js';
import { settleScalar } from '../core/settle.js';
import type { Tracker } from '../core/tracker.js';
import { roundDigits, trimDigits, writeDigits, writtenLength } from '../json/digits.js';
import { isNumber, type Raw } from '../json/raw.js';
import { plainDecimal } from '../json/short-numbers.js';
import { numberReader } from '../numbers/number-reader.js';
import { checkOptions, oneOf, refuse, rules } from '../option-checks.js';

interface DecimalOptions {
  /** Gives exactly this many decimal places. Without it, the source's places are kept. */
  scale?: number;
  /** Rounds further places away; without it they are an issue. `half-up` takes a tie away from zero. */
  round?: 'half-up' | 'half-even' | 'down';
  /** The source writes no point, and its last `scale` digits are the places: `"00900"` is 9.00. */
  implied?: boolean;
  /** Reads text the way this locale writes numbers, such as `'de-DE'` for `1.234,5`. */
  locale?: string;
  /** An ISO code, such as `'USD'`. Takes it or its symbol on either side, and `(1.00)` and `1.00-` as negative. */
  currency?: string;
}

const where = 'c.decimal()';
const expected = 'a decimal number';

/** A number of any length, as exact text in plain notation. */
export function decimal(options: DecimalOptions = {}): Converter<string> {
  checkOptions(where, options, {
    scale: rules.count,
    round: oneOf('half-up', 'half-even', 'down'),
    implied: rules.boolean,
    locale: rules.text,
    currency: rules.text,
  });
  const { scale, round, implied, locale, currency } = options;
  if (scale === undefined && (round || implied))
    refuse(where, `"${round ? 'round' : 'implied'}" needs "scale", the number of places.`);
  const read = numberReader(where, expected, options);

  function exactText(raw: Raw, tracker: Tracker): string | Fail {
    let digits = read(raw, tracker);
    if (digits === FAIL) return FAIL;
    if (implied) digits = { ...digits, exponent: -scale! };
    const places = scale ?? Math.max(0, -digits.exponent);
    digits = trimDigits(digits);
    if (-digits.exponent > places) {
      if (!round)
        return tracker.unexpected(
          'value',
          `at most ${places} decimal places`,
          raw,
          'Raise `scale`, or set `round`.',
        );
      tracker.coerced('rounded');
      digits = roundDigits(digits, places, round);
    }
    tracker.expand(writtenLength(digits, places));
    return writeDigits(digits, places);
  }

  return new Converter({
    expected,
    settle: settleScalar,
    convert(raw, tracker) {
      const fromNumber = isNumber(raw);
      const quick = implied || ((locale || currency) && !fromNumber) ? undefined : plainDecimal(raw, scale);
      const clean = quick ?? exactText(raw, tracker);
      if (fromNumber) tracker.coerced('from_number');
      else if (clean !== raw) tracker.coerced('respelled');
      return clean;
    },
    schema: () => ({
      type: 'string',
      pattern: `^-?\\d+${scale === undefined ? '(\\.\\d+)?' : scale > 0 ? `\\.\\d{${scale}}` : ''}$`,
    }),
  });
}
