import { Converter } from '../core/converter.js';
import { FAIL } from '../core/fail.js';
import { settleScalar } from '../core/settle.js';
import { nearestNumber, trimDigits } from '../json/digits.js';
import { plainInteger, plainNumber } from '../json/short-numbers.js';
import { Bounds, type NumberOptions } from '../numbers/bounds.js';
import { numberReader } from '../numbers/number-reader.js';

const expected = 'a whole number';

/** A whole number in any spelling: `7`, `" 7 "`, `"20.00"`, `1e3`. */
export function int(options: NumberOptions = {}): Converter<number> {
  const bounds = new Bounds('c.int()', options);
  const read = numberReader('c.int()', expected, options);
  const readPlain = options.locale === undefined ? plainNumber : plainInteger;
  return new Converter({
    expected,
    verbatim: bounds.open ? Number.isSafeInteger : undefined,
    settle: settleScalar,
    convert(raw, tracker) {
      if (Number.isSafeInteger(raw)) return bounds.check(raw as number, tracker);
      const plain = typeof raw === 'string' ? readPlain(raw) : undefined;
      if (plain !== undefined && Number.isInteger(plain)) {
        tracker.coerced('from_text');
        return bounds.check(plain, tracker);
      }
      const digits = read(raw, tracker);
      if (digits === FAIL) return FAIL;
      if (trimDigits(digits).exponent < 0)
        return tracker.unexpected('value', expected, raw, 'For fractions, use c.number() or c.decimal().');
      const value = nearestNumber(digits);
      if (!Number.isSafeInteger(value)) {
        return tracker.unexpected(
          'value',
          `${expected} below 2^53`,
          raw,
          'To keep all its digits, use c.string() or c.decimal().',
        );
      }
      tracker.coerced(typeof raw === 'string' ? 'from_text' : 'respelled');
      return bounds.check(value, tracker);
    },
    schema: () => ({ type: 'integer', ...bounds.schema }),
  });
}
