import { Converter } from '../core/converter.js';
import { settleText } from '../core/settle.js';
import {
  applyTextRules,
  NO_TEXT_RULES,
  TEXT_OPTIONS,
  textRulesOf,
  type TextRules,
} from '../core/text-rules.js';
import { checkOptions } from '../definition.js';
import { isScalar } from '../json/raw.js';

/** Text as it is; a number as its source digits; a boolean. The options override the feed's `text` rules. */
export function string(options: TextRules = {}): Converter<string> {
  checkOptions('c.string()', options, TEXT_OPTIONS);
  const own = textRulesOf('c.string()', options);
  return new Converter({
    expected: 'text',
    verbatim: own === NO_TEXT_RULES ? isString : undefined,
    settle: settleText,
    convert(raw, run) {
      if (typeof raw === 'string') return applyTextRules(raw, own, run);
      if (!isScalar(raw))
        return run.wrongType(
          'text',
          raw,
          Array.isArray(raw) ? '' : 'To read a value inside it, give its path to .from().',
        );
      if (raw === Infinity || raw === -Infinity) return run.unexpected('value', 'text', raw);
      run.coerced(typeof raw === 'boolean' ? 'from_boolean' : 'from_number');
      return applyTextRules(String(raw), own, run);
    },
    schema: () => ({ type: 'string' }),
    isText: () => true,
  });
}

function isString(raw: unknown): boolean {
  return typeof raw === 'string';
}
