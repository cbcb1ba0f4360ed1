import { Converter } from '../core/converter.js';
import { settleAny } from '../core/settle.js';
import { check, rules } from '../option-checks.js';

/** This text in place of any value that is present. A reject's `raw` still holds the original. */
export function redacted(replacement = '...'): Converter<string> {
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
