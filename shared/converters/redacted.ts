import { Converter } from '../core/converter.js';
import { settleAny } from '../core/settle.js';
import { check, noOptions, rules } from '../option-checks.js';

/** This text in place of any value that is present. A reject's `raw` still holds the original. */
export function redacted(replacement?: string): Converter<string>;
export function redacted(replacement = '...', options?: unknown): Converter<string> {
  noOptions('c.redacted()', options);
  check('c.redacted()', 'the replacement', replacement, rules.anyText);
  return new Converter({
    expected: 'a value',
    settle: settleAny,
    convert: () => replacement,
    schema: () => ({ const: replacement }),
    collects: () => true,
    needs: { secrecy: true },
  });
}
