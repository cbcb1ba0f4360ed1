import { Converter, fieldNode, type Clean } from '../core/converter.js';
import { FAIL, failed, type Fail } from '../core/fail.js';
import type { Node } from '../core/node.js';
import { admitsNull, withoutNull, type JsonSchema, type SchemaScope } from '../core/schema.js';
import { settleObject } from '../core/settle.js';
import type { Tracker } from '../core/tracker.js';
import { compileFields, type FieldsReader } from '../fields/compile-fields.js';
import { Field, type Visit } from '../fields/field.js';
import { PathTree } from '../fields/path-tree.js';
import { unknownHandler } from '../fields/unknown-fields.js';
import type { Json } from '../json/js-values.js';
import { isScalar, RawObject, type Raw } from '../json/raw.js';
import { check, checkOptions, oneOf, refuse, rules, suggest } from '../option-checks.js';

type Fields = Readonly<Record<string, Converter<unknown>>>;
type Unknown = 'drop' | 'keep' | 'reject';

interface ObjectOptions<F extends Fields, U extends Unknown> {
  /** The field that a bare value stands for: `"u1"` for `{ id: "u1" }`. */
  shorthand?: keyof F & string;
  /** What happens to undeclared fields. By default they are dropped, and counted in the receipt. */
  unknown?: U;
  /** `merge`: an array of objects stands for one object with all their keys. */
  arrays?: 'merge';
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
    arrays: oneOf('merge'),
  });
  const { unknown = 'drop', arrays } = options;
  const tree = new PathTree();
  const { index } = tree;
  const fields = Object.entries(declared).map(
    ([name, converter]) => new Field(name, fieldNode(where, `the field "${name}"`, converter), tree),
  );
  const shorthandKeys =
    options.shorthand === undefined ? undefined : [keyOfShorthand(options.shorthand, fields)];
  const handleUnknown = unknownHandler(unknown, declared, tree);

  function objectOf(raw: Raw, tracker: Tracker): RawObject | Fail {
    if (arrays && Array.isArray(raw)) return merge(raw, tracker);
    if (!isScalar(raw)) return tracker.wrongType(expected, raw);
    if (!shorthandKeys)
      return tracker.wrongType(
        expected,
        raw,
        tracker.path.length > 0
          ? 'If that stands for one of its fields, name the field in the `shorthand` option.'
          : '',
      );
    tracker.coerced('shorthand');
    return new RawObject(shorthandKeys, [raw]);
  }

  function converterOf(lead?: [key: string, text: string]): Node['convert'] {
    let readFields: FieldsReader | undefined;
    return (written, tracker) => {
      const raw = written instanceof RawObject ? written : objectOf(written, tracker);
      if (failed(raw)) return FAIL;
      const found = index.match(raw);
      const expanded = raw === written || !isScalar(written);
      const visit: Visit = { object: raw, found, unmatched: index.unmatched, expanded, borrowers: undefined };
      // Not before now, since a recursive field cannot say whether it omits until it is defined.
      const clean = (readFields ??= compileFields(fields, lead))(visit, tracker);
      if (!visit.unmatched && !tree.hasBranches) return clean;
      return handleUnknown(visit, failed(clean) ? {} : clean, tracker) ? clean : FAIL;
    };
  }

  return new Converter({
    expected,
    settle: settleObject,
    convert: converterOf(),
    leadingWith: (key, text) =>
      Object.hasOwn(declared, key) || unknown === 'keep' ? undefined : converterOf([key, text]),
    schema: (scope) => objectSchema(fields, unknown === 'keep', scope),
    children: () => fields.map(({ node }) => node),
    claims: (key) => index.knows(key) || fields.some((field) => field.borrows(key)),
    satisfiedBy(raw) {
      const found = index.match(raw);
      return fields.every(
        ({ node, pathsOnly, slots }) =>
          !node.required() || !pathsOnly || slots.some((slot) => (found[slot] ?? null) !== null),
      );
    },
  });
}

function keyOfShorthand(name: string, fields: Field[]): string {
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

function objectSchema(fields: Field[], open: boolean, scope: SchemaScope): JsonSchema {
  const schemas = fields.map(({ name, node }) => ({ name, node, schema: node.schema(scope) }));
  return {
    type: 'object',
    properties: Object.fromEntries(
      schemas.map(({ name, schema }) => [name, scope.omitNulls ? withoutNull(schema) : schema]),
    ),
    required: schemas
      .filter(({ node, schema }) => !node.omits() && !(scope.omitNulls && admitsNull(schema)))
      .map(({ name }) => name),
    additionalProperties: open,
  };
}
