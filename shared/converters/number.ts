import { Converter } from '../core/converter.js';
import { FAIL } from '../core/node.js';
import { settleScalar } from '../core/settle.js';
import { ExactNumber } from '../json/exact-number.js';
import { Bounds, type NumberOptions } from '../numbers/bounds.js';
import { nearestNumber, parseDigits, trimDigits, type Digits } from '../numbers/digits.js';
import { numberReader } from '../numbers/number-reader.js';
import { plainNumber } from '../numbers/plain.js';

const expected = 'a number';

/** A finite number, or its text. A fraction becomes the nearest double; an integer must come through unchanged. */
export function number(options: NumberOptions = {}): Converter<number> {
  const bounds = new Bounds('c.number()', options);
  const { locale } = options;
  const read = numberReader('c.number()', expected, locale);
  return new Converter({
    expected,
    verbatim: bounds.open ? Number.isFinite : undefined,
    settle: settleScalar,
    convert(raw, run) {
      if (Number.isFinite(raw)) return bounds.check(raw as number, run);
      if (typeof raw === 'string') run.coerced('from_text');
      const text = raw instanceof ExactNumber ? raw.text : locale === undefined ? raw : undefined;
      const plain = typeof text === 'string' ? plainNumber(text) : undefined;
      if (plain !== undefined) return bounds.check(plain, run);
      const digits = read(raw, run);
      if (digits === FAIL) return FAIL;
      const value = nearestNumber(digits);
      if (survives(trimDigits(digits), value)) return bounds.check(value, run);
      return run.unexpected(
        'value',
        'a number that a double can hold',
        raw,
        'To keep all its digits, use c.decimal() or c.string().',
      );
    },
    schema: () => ({ type: 'number', ...bounds.schema }),
  });
}

function survives(exact: Digits, value: number): boolean {
  if (value === 0) return exact.digits === '';
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return true;
  const printed = parseDigits(String(value));
  return printed !== undefined && trimDigits(printed).digits === exact.digits;
}
