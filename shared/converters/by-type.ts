import { Converter, innerNode, type Clean } from '../core/converter.js';
import { convert } from '../core/node.js';
import { anyOf } from '../core/schema.js';
import { settleAny, settleCollection, settleScalar, settleText } from '../core/settle.js';
import { isNumber, RawObject, type Raw } from '../json/raw.js';
import { checkOptions, noOptions, refuse, rules } from '../option-checks.js';

type JsonType = 'string' | 'number' | 'boolean' | 'array' | 'object';

const NAMES = {
  string: 'text',
  number: 'a number',
  boolean: 'a boolean',
  array: 'a list',
  object: 'an object',
};

/** Picks a converter by the value's JSON type as written, so `1` and `"1"` can mean different things. */
export function byType<C extends Partial<Record<JsonType, Converter<unknown>>>>(
  cases: C & Record<Exclude<keyof C, JsonType>, never>,
): Converter<Clean<C[keyof C]>>;
export function byType(
  given: Partial<Record<JsonType, Converter<unknown>>>,
  options?: unknown,
): Converter<unknown> {
  noOptions('c.byType()', options);
  const { anything } = rules;
  checkOptions('c.byType()', given, {
    string: anything,
    number: anything,
    boolean: anything,
    array: anything,
    object: anything,
  });
  const nodes = new Map(
    Object.entries(given).map(([type, one]) => [type as JsonType, innerNode('c.byType()', `"${type}"`, one)]),
  );
  if (nodes.size === 0) refuse('c.byType()', 'give at least one case, as in { number: c.int() }.');
  const all = [...nodes.values()];
  const expected = [...nodes.keys()].map((type) => NAMES[type]).join(' or ');
  const isText = (): boolean => nodes.get('string')?.isText() ?? false;
  return new Converter({
    expected,
    settle: (raw, tracker) =>
      (nodes.has('array') ? (isText() ? settleAny : settleCollection) : isText() ? settleText : settleScalar)(
        raw,
        tracker,
      ),
    convert(raw, tracker) {
      const node = nodes.get(typeOf(raw));
      return node
        ? convert(node, raw, tracker)
        : tracker.wrongType(expected, raw, `If that is right, add the case "${typeOf(raw)}".`);
    },
    schema: (scope) => anyOf(all.map((node) => node.schema(scope))),
    children: () => all,
    omits: () => all.some((node) => node.omits()),
    isText,
    claims: (key) => nodes.get('object')?.claims(key) ?? false,
    satisfiedBy: (object) => nodes.get('object')?.satisfiedBy(object) ?? false,
  });
}

function typeOf(raw: Raw): JsonType {
  if (Array.isArray(raw)) return 'array';
  return raw instanceof RawObject
    ? 'object'
    : isNumber(raw)
      ? 'number'
      : (typeof raw as 'string' | 'boolean');
}
