import { Converter } from '../core/converter.js';
import { FAIL } from '../core/fail.js';
import { Members } from '../core/members.js';
import { settleCollection, settleScalar } from '../core/settle.js';
import { codeText, isScalar, quoteAll } from '../json/raw.js';
import { check, mapOf, noOptions } from '../option-checks.js';

const BIT = {
  expected: 'a power of two',
  test: (value: unknown) => Number.isSafeInteger(value) && /^10*$/.test((value as number).toString(2)),
};

/** The flags that are set, in declared order, from a bit mask, a list or comma-separated names. */
export function flags<const F extends string>(bits: Readonly<Record<F, number>>): Converter<F[]>;
export function flags<const F extends string>(
  bits: Readonly<Record<F, number>>,
  options?: unknown,
): Converter<F[]> {
  noOptions('c.flags()', options);
  check('c.flags()', 'the flags', bits, mapOf(BIT));
  const names = Object.keys(bits) as F[];
  const members = new Members('c.flags()', names);
  const masks = new Map<string, bigint>(names.map((name) => [name, BigInt(bits[name])]));
  const known = [...masks.values()].reduce((all, bit) => all | bit);
  const expected = `flags among ${quoteAll(names)}`;

  function maskOf(text: string): bigint | undefined {
    const name = members.find(text);
    if (name !== undefined) return masks.get(name);
    return /^\s*\d{1,20}\s*$/.test(text) && (BigInt(text) & ~known) === 0n ? BigInt(text) : undefined;
  }

  return new Converter({
    expected,
    settle: settleCollection,
    convert(raw, tracker) {
      let set = 0n;
      for (const written of Array.isArray(raw) ? raw : [raw]) {
        const item = settleScalar(written, tracker) ?? null;
        if (item === FAIL) return FAIL;
        if (item === null || !isScalar(item)) return tracker.wrongType(expected, item);
        for (const text of codeText(item).split(',')) {
          const mask = maskOf(text);
          if (mask === undefined)
            return tracker.unexpected('value', expected, item, 'If that is a new flag, declare it.');
          set |= mask;
        }
      }
      if (!Array.isArray(raw)) tracker.coerced(typeof raw === 'string' ? 'from_text' : 'from_number');
      return names.filter((name) => set & masks.get(name)!);
    },
    schema: () => ({ type: 'array', items: { type: 'string', enum: names }, uniqueItems: true }),
    collects: () => true,
  });
}
