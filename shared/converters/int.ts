import { Converter } from '../core/converter.js';
import { FAIL } from '../core/node.js';
import { settleScalar } from '../core/settle.js';
import { Bounds, type NumberOptions } from '../numbers/bounds.js';
import { nearestNumber, trimDigits } from '../numbers/digits.js';
import { numberReader } from '../numbers/number-reader.js';
import { plainInteger, plainNumber } from '../numbers/plain.js';

const expected = 'a whole number';

/** A whole number in any spelling: `7`, `" 7 "`, `"20.00"`, `1e3`. */
export function int(options: NumberOptions = {}): Converter<number> {
  const bounds = new Bounds('c.int()', options);
  const read = numberReader('c.int()', expected, options.locale);
  const readPlain = options.locale === undefined ? plainNumber : plainInteger;
  return new Converter({
    expected,
    verbatim: bounds.open ? Number.isSafeInteger : undefined,
    settle: settleScalar,
    convert(raw, run) {
      if (Number.isSafeInteger(raw)) return bounds.check(raw as number, run);
      const plain = typeof raw === 'string' ? readPlain(raw) : undefined;
      if (plain !== undefined && Number.isInteger(plain)) {
        run.coerced('from_text');
        return bounds.check(plain, run);
      }
      const digits = read(raw, run);
      if (digits === FAIL) return FAIL;
      if (trimDigits(digits).exponent < 0)
        return run.unexpected('value', expected, raw, 'For fractions, use c.number() or c.decimal().');
      const value = nearestNumber(digits);
      if (!Number.isSafeInteger(value)) {
        return run.unexpected(
          'value',
          `${expected} below 2^53`,
          raw,
          'To keep all its digits, use c.string() or c.decimal().',
        );
      }
      run.coerced(typeof raw === 'string' ? 'from_text' : 'respelled');
      return bounds.check(value, run);
    },
    schema: () => ({ type: 'integer', ...bounds.schema }),
  });
}
