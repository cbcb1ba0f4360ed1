import { Converter } from '../core/converter.js';
import { settleScalar } from '../core/settle.js';
import { codeText, isNumber } from '../json/raw.js';

const expected = 'true or false';
const SPELLINGS = new Map([
  ...['true', 'yes', 'y', 'on', '1'].map((text) => [text, true] as const),
  ...['false', 'no', 'n', 'off', '0'].map((text) => [text, false] as const),
]);

/** true and false; 1 and 0; and true/false, yes/no, y/n, on/off and 1/0 as text in any case. */
export function boolean(): Converter<boolean> {
  return new Converter({
    expected,
    verbatim: (raw) => typeof raw === 'boolean',
    settle: settleScalar,
    convert(raw, tracker) {
      if (typeof raw === 'boolean') return raw;
      if (typeof raw !== 'string' && !isNumber(raw)) return tracker.wrongType(expected, raw);
      const text = codeText(raw);
      // Comparing is quicker than hashing fresh text.
      const value = text === 'true' || (text === 'false' ? false : SPELLINGS.get(text.trim().toLowerCase()));
      if (value === undefined)
        return tracker.unexpected(
          'value',
          expected,
          raw,
          'For other spellings, use c.enum() with `aliases`.',
        );
      tracker.coerced(typeof raw === 'string' ? 'from_text' : 'from_number');
      return value;
    },
    schema: () => ({ type: 'boolean' }),
  });
}
