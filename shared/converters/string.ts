import { applyTextRules } from '../core/apply-text-rules.js';
import { Converter } from '../core/converter.js';
import { settleText } from '../core/settle.js';
import { NO_TEXT_RULES, TEXT_OPTIONS, textRulesOf, type TextRules } from '../core/text-rules.js';
import { isScalar } from '../json/raw.js';
import { checkOptions } from '../option-checks.js';

/** Text as it is; a number as its source digits; a boolean. The options override the feed's `text` rules. */
export function string(options: TextRules = {}): Converter<string> {
  checkOptions('c.string()', options, TEXT_OPTIONS);
  const own = textRulesOf('c.string()', options);
  return new Converter({
    expected: 'text',
    verbatim: own === NO_TEXT_RULES ? isString : undefined,
    settle: settleText,
    convert(raw, tracker) {
      if (typeof raw === 'string') return applyTextRules(raw, own, tracker);
      if (!isScalar(raw))
        return tracker.wrongType(
          'text',
          raw,
          Array.isArray(raw) ? '' : 'To read a value inside it, give its path to .from().',
        );
      if (raw === Infinity || raw === -Infinity) return tracker.unexpected('value', 'text', raw);
      tracker.coerced(typeof raw === 'boolean' ? 'from_boolean' : 'from_number');
      return applyTextRules(String(raw), own, tracker);
    },
    schema: () => ({ type: 'string' }),
    isText: () => true,
  });
}

function isString(raw: unknown): boolean {
  return typeof raw === 'string';
}
