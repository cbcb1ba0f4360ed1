import { Converter, JSON_VALUE } from '../core/converter.js';
import { constantSchema } from '../core/schema.js';
import { check, noOptions } from '../option-checks.js';

/** Always this value, whatever the source has, or lacks. */
export function constant<const T extends string | number | boolean | null>(value: T): Converter<T>;
export function constant<T>(value: T, options?: unknown): Converter<T> {
  noOptions('c.constant()', options);
  check('c.constant()', 'the value', value, {
    expected: 'text, a number, a boolean or null',
    test: (one) => JSON_VALUE.test(one) && (one === null || typeof one !== 'object'),
  });
  return new Converter({
    expected: 'anything',
    settle: (raw) => raw ?? undefined,
    convert: () => value,
    absent: () => value,
    required: () => false,
    isText: () => true,
    schema: () => constantSchema(value),
  });
}
