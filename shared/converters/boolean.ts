import { Converter } from '../core/converter.js';
import { settleScalar, settleText } from '../core/settle.js';
import { nothingHint } from '../json/nothing.js';
import { codeText, isNumber } from '../json/raw.js';
import { checkOptions, mapOf, refuse, rules } from '../option-checks.js';

interface BooleanOptions {
  /** Further spellings, in any letter case, each with its value: `{ ja: true, nein: false }`. */
  aliases?: Readonly<Record<string, boolean>>;
}

const where = 'c.boolean()';
const expected = 'true or false';
const SPELLINGS = [
  ...['true', 't', 'yes', 'y', 'on', '1'].map((text) => [text, true] as const),
  ...['false', 'f', 'no', 'n', 'off', '0'].map((text) => [text, false] as const),
];

/** true and false; 1 and 0; and true/false, t/f, yes/no, y/n, on/off and 1/0 as text in any case. */
export function boolean(options: BooleanOptions = {}): Converter<boolean> {
  checkOptions(where, options, { aliases: mapOf(rules.boolean) });
  const aliases = new Map<string, boolean>();
  for (const [alias, value] of Object.entries(options.aliases ?? {})) {
    const key = fold(alias);
    if (aliases.get(key) === !value || key === String(!value))
      refuse(where, `"${alias}" would be both true and false, since letter case is ignored. Remove it.`);
    aliases.set(key, value);
  }
  const spellings = new Map([...SPELLINGS, ...aliases]);
  return new Converter({
    expected,
    verbatim: (raw) => typeof raw === 'boolean',
    settle: aliases.has('') ? settleText : settleScalar,
    convert(raw, tracker) {
      if (typeof raw === 'boolean') return raw;
      if (typeof raw !== 'string' && !isNumber(raw)) return tracker.wrongType(expected, raw);
      const text = codeText(raw);
      // Comparing is quicker than hashing fresh text.
      const value = text === 'true' || (text === 'false' ? false : spellings.get(fold(text)));
      if (value === undefined)
        return tracker.unexpected(
          'value',
          expected,
          raw,
          nothingHint(raw) ?? 'If it means one of them, add it to the `aliases` option.',
        );
      tracker.coerced(typeof raw === 'string' ? 'from_text' : 'from_number');
      return value;
    },
    schema: () => ({ type: 'boolean' }),
    isText: () => aliases.has(''),
  });
}

function fold(text: string): string {
  return text.trim().toLowerCase();
}
