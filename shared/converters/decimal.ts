import { Converter } from '../core/converter.js';
import { FAIL, type Fail } from '../core/node.js';
import type { Run } from '../core/run.js';
import { settleScalar } from '../core/settle.js';
import { checkOptions, oneOf, refuse, rules } from '../definition.js';
import { isNumber, type Raw } from '../json/raw.js';
import { roundDigits, trimDigits, writeDigits, writtenLength } from '../numbers/digits.js';
import { numberReader } from '../numbers/number-reader.js';
import { plainDecimal } from '../numbers/plain.js';

interface DecimalOptions {
  /** Gives exactly this many decimal places. Without it, the source's places are kept. */
  scale?: number;
  /** Rounds further places away; without it they are an issue. `half-up` takes a tie away from zero. */
  round?: 'half-up' | 'half-even' | 'down';
  /** The source writes no point, and its last `scale` digits are the places: `"00900"` is 9.00. */
  implied?: boolean;
  /** Reads text the way this locale writes numbers, such as `'de-DE'` for `1.234,5`. */
  locale?: string;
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
  });
  const { scale, round, implied, locale } = options;
  if (scale === undefined && (round || implied))
    refuse(where, `"${round ? 'round' : 'implied'}" needs "scale", the number of places.`);
  const read = numberReader(where, expected, locale);

  function exactText(raw: Raw, run: Run): string | Fail {
    let digits = read(raw, run);
    if (digits === FAIL) return FAIL;
    if (implied) {
      if (digits.exponent !== 0)
        return run.unexpected(
          'ambiguous',
          'digits with no point',
          raw,
          'If the source writes the point, remove `implied`.',
        );
      digits = { ...digits, exponent: -scale! };
    }
    const places = scale ?? Math.max(0, -digits.exponent);
    digits = trimDigits(digits);
    if (-digits.exponent > places) {
      if (!round)
        return run.unexpected(
          'value',
          `at most ${places} decimal places`,
          raw,
          'Raise `scale`, or set `round`.',
        );
      run.coerced('rounded');
      digits = roundDigits(digits, places, round);
    }
    run.expand(writtenLength(digits, places));
    return writeDigits(digits, places);
  }

  return new Converter({
    expected,
    settle: settleScalar,
    convert(raw, run) {
      const fromNumber = isNumber(raw);
      const quick = implied || (locale && !fromNumber) ? undefined : plainDecimal(raw, scale);
      const clean = quick ?? exactText(raw, run);
      if (fromNumber) run.coerced('from_number');
      else if (clean !== raw) run.coerced('respelled');
      return clean;
    },
    schema: () => ({
      type: 'string',
      pattern: `^-?\\d+${scale === undefined ? '(\\.\\d+)?' : scale > 0 ? `\\.\\d{${scale}}` : ''}$`,
    }),
  });
}
