import { Converter } from '../core/converter.js';
import { Members } from '../core/members.js';
import { settleScalar, settleText } from '../core/settle.js';
import { isScalar, quoteAll } from '../json/raw.js';
import { check, checkOptions, listOf, mapOf, rules } from '../option-checks.js';

interface EnumOptions<M extends string> {
  /** Other spellings, each with the member that it stands for. */
  aliases?: Readonly<Record<string, M>>;
}

/** One of these members, in any letter case. */
export function enumeration<const M extends string>(
  members: readonly M[],
  options: EnumOptions<NoInfer<M>> = {},
): Converter<M> {
  check('c.enum()', 'the members', members, listOf(rules.anyText));
  checkOptions('c.enum()', options, { aliases: mapOf(rules.anyText) });
  const spellings = new Members('c.enum()', members, options.aliases);
  const expected = `one of ${quoteAll(members)}`;
  return new Converter({
    expected,
    settle: spellings.find('') === undefined ? settleScalar : settleText,
    convert(raw, tracker) {
      if (!isScalar(raw)) return tracker.wrongType(expected, raw);
      const member = spellings.find(raw);
      if (member === undefined)
        return tracker.unexpected(
          'value',
          expected,
          raw,
          'Add it to the members, or to `aliases`. If it may be lost, .catch() gives a value in its place.',
        );
      if (member !== raw) tracker.coerced('respelled');
      return member;
    },
    schema: () => ({ type: 'string', enum: [...members] }),
  });
}
