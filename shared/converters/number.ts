import { Converter } from '../core/converter.js';
import { FAIL } from '../core/fail.js';
import { settleScalar } from '../core/settle.js';
import { ExactNumber } from '../json/exact-number.js';
import { plainNumber } from '../json/short-numbers.js';
import { Bounds, type NumberOptions } from '../numbers/bounds.js';
import { numberReader } from '../numbers/number-reader.js';
import { toDouble } from '../numbers/to-double.js';

const expected = 'a number';

/** A finite number, or its text. A fraction becomes the nearest double; an integer must come through unchanged. */
export function number(options: NumberOptions = {}): Converter<number> {
  const bounds = new Bounds('c.number()', options);
  const { locale } = options;
  const read = numberReader('c.number()', expected, options);
  return new Converter({
    expected,
    verbatim: bounds.open ? Number.isFinite : undefined,
    settle: settleScalar,
    convert(raw, tracker) {
      if (Number.isFinite(raw)) return bounds.check(raw as number, tracker);
      if (typeof raw === 'string') tracker.coerced('from_text');
      const text = raw instanceof ExactNumber ? raw.text : locale === undefined ? raw : undefined;
      const plain = typeof text === 'string' ? plainNumber(text) : undefined;
      if (plain !== undefined) return bounds.check(plain, tracker);
      const digits = read(raw, tracker);
      if (digits === FAIL) return FAIL;
      const value = toDouble(digits, tracker);
      if (value !== undefined) return bounds.check(value, tracker);
      return tracker.unexpected(
        'value',
        'a number that a double can hold',
        raw,
        'To keep all its digits, use c.decimal() or c.string().',
      );
    },
    schema: () => ({ type: 'number', ...bounds.schema }),
  });
}
