import { Converter, type CustomOptions } from '../core/converter.js';
import { FAIL } from '../core/fail.js';
import { copyJson } from '../core/passthrough.js';
import { settleCollection } from '../core/settle.js';
import { NO_TEXT_RULES } from '../core/text-rules.js';
import { callUserCode, type Context } from '../core/user-code.js';
import type { Json } from '../json/js-values.js';
import { check, checkOptions, rules } from '../option-checks.js';

/**
 * A converter of your own. The function gets a copy of the value, which is never absent or blank, and
 * returns JSON. What it throws becomes the record's issue.
 */
export function custom<T>(
  convert: (value: Exclude<Json, null>, context: Context) => T,
  options: CustomOptions = {},
): Converter<T> {
  check('c.custom()', 'the first argument', convert, rules.function);
  checkOptions('c.custom()', options, { schema: rules.object });
  return new Converter({
    expected: 'a value',
    settle: settleCollection,
    convert(raw, tracker) {
      const value = tracker.asObjects(() => copyJson(raw, { text: NO_TEXT_RULES }, tracker));
      return value === FAIL ? FAIL : callUserCode(convert, value!, tracker);
    },
    schema: () => options.schema ?? {},
    needs: { context: true },
  });
}
