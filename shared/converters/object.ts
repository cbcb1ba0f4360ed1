import { Converter, fieldNode, type Clean } from '../core/converter.js';
import { FAIL, failed, type Fail } from '../core/fail.js';
import type { Node } from '../core/node.js';
import { outlined } from '../core/outline.js';
import type { JsonSchema, SchemaScope } from '../core/schema.js';
import { settleObject, settleRow } from '../core/settle.js';
import type { Tracker } from '../core/tracker.js';
import type { Lead } from '../fields/compile-fields.js';
import { FieldSet } from '../fields/field-set.js';
import type { Field } from '../fields/field.js';
import { Positions } from '../fields/positions.js';
import type { Json } from '../json/js-values.js';
import { base64Hint } from '../json/hints.js';
import { nothingHint } from '../json/nothing.js';
import { isScalar, RawObject, type Raw } from '../json/raw.js';
import { check, checkOptions, oneOf, refuse, rules, suggest } from '../option-checks.js';

type Fields = Readonly<Record<string, Converter<unknown>>>;
type Unknown = 'drop' | 'keep' | 'reject';

interface ObjectOptions<F extends Fields, U extends Unknown> {
  /** The field that a bare value stands for: `"u1"` for `{ id: "u1" }`. */
  shorthand?: keyof F & string;
  /** What happens to undeclared fields. By default they are dropped, and counted in the receipt. */
  unknown?: U;
  /**
   * What an array stands for. `merge`: one object with the keys of all its objects. `positions`: the
   * fields in order, after which further items are unknown fields.
   */
  arrays?: 'merge' | 'positions';
  /** `exact`: a key matches only as it is spelt, so `_id` and `ID` are not `id`. */
  keys?: 'exact';
}

/** Spells an intersection out as one object type. */
export type Flat<T> = { [K in keyof T]: T[K] } & {};
type Omitted<F> = {
  [K in keyof F]: undefined extends Clean<F[K]> ? (unknown extends Clean<F[K]> ? never : K) : never;
}[keyof F];
type Declared<F> = Flat<
  { -readonly [K in Exclude<keyof F, Omitted<F>>]: Clean<F[K]> } & {
    -readonly [K in Omitted<F>]?: Exclude<Clean<F[K]>, undefined>;
  }
>;

const where = 'c.object()';
const expected = 'an object';

/** An object with these fields, in this order. Keys match exactly first, then ignoring case, `_`, `-` and spaces. */
export function object<F extends Fields, U extends Unknown = 'drop'>(
  declared: F,
  options: ObjectOptions<NoInfer<F>, U> = {},
): Converter<U extends 'keep' ? Declared<F> & Record<string, Json | Clean<F[keyof F]>> : Declared<F>> {
  check(where, 'the fields', declared, rules.object);
  checkOptions(where, options, {
    shorthand: rules.anyText,
    unknown: oneOf('drop', 'keep', 'reject'),
    arrays: oneOf('merge', 'positions'),
    keys: oneOf('exact'),
  });
  const { unknown = 'drop', arrays } = options;
  const declarations = Object.entries(declared).map(([name, converter]) => ({
    name,
    node: fieldNode(where, `the field "${name}"`, converter),
  }));
  const fieldSet = new FieldSet(declarations, unknown, options.keys === 'exact');
  const { fields } = fieldSet;
  const positions = arrays === 'positions' ? new Positions(declarations, unknown) : undefined;
  const shorthandKeys =
    options.shorthand === undefined ? undefined : [keyOfShorthand(options.shorthand, fields)];

  function objectOf(raw: Raw, tracker: Tracker): RawObject | Fail {
    if (arrays && Array.isArray(raw)) return merge(raw, tracker);
    if (!isScalar(raw) || !shorthandKeys) return tracker.wrongType(expected, raw, remedyFor(raw, tracker));
    tracker.coerced('shorthand');
    return new RawObject(shorthandKeys, [raw]);
  }

  function converterOf(lead?: Lead): Node['convert'] {
    const read = fieldSet.reader(lead);
    const readRow = positions?.fieldSet.reader(lead);
    return (written, tracker) => {
      if (written instanceof RawObject) return read(written, true, tracker);
      if (positions && Array.isArray(written)) {
        tracker.coerced('from_list');
        return readRow!(positions.objectOf(written), true, tracker);
      }
      const raw = objectOf(written, tracker);
      return failed(raw) ? FAIL : read(raw, !isScalar(written), tracker);
    };
  }

  const converter = new Converter<never>({
    expected,
    settle: positions ? settleRow : settleObject,
    convert: converterOf(),
    leadingWith: (key, text) =>
      Object.hasOwn(declared, key) || unknown === 'keep' ? undefined : converterOf([key, text]),
    schema: (scope) => objectSchema(fields, unknown === 'keep', scope),
    children: Object.assign(() => fields.map(({ node }) => node), { names: Object.keys(declared) }),
    arrayDepth: () => (positions ? 1 : 0),
    claims: (key) => fieldSet.claims(key),
    satisfiedBy: (raw) => fieldSet.satisfiedBy(raw),
  });
  return outlined({ kind: 'object', fields: declarations, unknown }, converter);
}

function remedyFor(raw: Raw, { path }: Tracker): string {
  if (Array.isArray(raw))
    return raw.every((item) => item instanceof RawObject)
      ? "If there can be several, declare a c.list(). If they are the parts of one, give `arrays: 'merge'`."
      : "If it holds the fields in order, give `arrays: 'positions'`. If there can be several, declare a c.list().";
  if (path.length === 0) return '';
  return (
    nothingHint(raw) ??
    base64Hint(raw) ??
    'If that stands for one of its fields, name the field in the `shorthand` option.'
  );
}

function keyOfShorthand(name: string, fields: readonly Field[]): string {
  const field = fields.find((one) => one.name === name);
  if (!field)
    refuse(
      where,
      `the shorthand "${name}" names no field. ${suggest(
        name,
        fields.map((one) => one.name),
      )}`,
    );
  return (
    field.key ??
    refuse(where, `the shorthand "${name}" names a field that reads no key. Add a key to its .from().`)
  );
}

function merge(items: Raw[], tracker: Tracker): RawObject | Fail {
  tracker.coerced('from_list');
  const members: [string, Raw][] = [];
  for (const written of items) {
    const item = settleObject(written, tracker);
    if (item === undefined) continue;
    if (!(item instanceof RawObject))
      return item === FAIL ? FAIL : tracker.unexpected('type', 'objects to merge', item);
    item.keys.forEach((key, i) => members.push([key, item.values[i]!]));
  }
  return RawObject.of(members);
}

function objectSchema(fields: readonly Field[], open: boolean, scope: SchemaScope): JsonSchema {
  return {
    type: 'object',
    properties: Object.fromEntries(fields.map(({ name, node }) => [name, node.schema(scope)])),
    required: fields.filter(({ node }) => !node.omits()).map(({ name }) => name),
    additionalProperties: open,
  };
}
