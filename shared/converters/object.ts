import { Converter, fieldNode, type Clean } from '../core/converter.js';
import { Field, isAccounted, type Visit } from '../core/fields.js';
import { FAIL, type Fail } from '../core/node.js';
import { copyJson } from '../core/passthrough.js';
import { PathTree } from '../core/path-tree.js';
import type { Run } from '../core/run.js';
import { admitsNull, withoutNull, type JsonSchema, type SchemaScope } from '../core/schema.js';
import { settleObject } from '../core/settle.js';
import { NO_TEXT_RULES } from '../core/text-rules.js';
import { check, checkOptions, oneOf, refuse, rules, suggest } from '../definition.js';
import { setKey, type Json } from '../json/plain.js';
import { isScalar, quote, RawObject, type Raw } from '../json/raw.js';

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
  const shorthandKey =
    options.shorthand === undefined ? undefined : keyOfShorthand(options.shorthand, fields);
  // Copying an object that has all the keys is much faster than adding them one by one.
  let template: Record<string, unknown> | undefined;

  function convertFields(visit: Visit, run: Run): Record<string, unknown> | Fail {
    const { path, parent } = run;
    template ??= Object.fromEntries(
      fields.some(({ node }) => node.omits()) ? [] : fields.map(({ name }) => [name, null]),
    );
    const clean = { ...template };
    const level = path.push('') - 1;
    let failed = false;
    for (const field of fields) {
      path[level] = field.name;
      run.parent = visit.object;
      const value = field.read(visit, run);
      if (value === FAIL) failed = true;
      else if (value !== undefined) setKey(clean, field.name, value);
    }
    path.pop();
    run.parent = parent;
    return failed ? FAIL : clean;
  }

  /** Tells whether all is well. */
  function handleUnknown(
    { object: raw, found, unmatched = [], borrowers = [] }: Visit,
    clean: Record<string, unknown>,
    run: Run,
  ): boolean {
    const before = run.issues.length;
    const report = (keys: string[]): void => {
      run.path.push(...keys);
      if (unknown === 'reject')
        run.fail(
          'unknown_field',
          `The field ${quote(keys.at(-1)!)} is not declared. Declare it, or change the \`unknown\` option.`,
        );
      else run.counters.unknownField(run.path);
      run.path.length -= keys.length;
    };
    const kept = new RawObject([], []);
    for (const i of unmatched) {
      const key = raw.keys[i]!;
      if (isAccounted(raw, key, run) || borrowers.some((node) => node.claims(key))) continue;
      if (unknown !== 'keep') report([key]);
      else if (Object.hasOwn(declared, key))
        run.failAt(
          key,
          'duplicate_key',
          `The undeclared key ${quote(key)} cannot be kept, since a declared field has that name.`,
        );
      else kept.values[kept.keys.push(key) - 1] = raw.values[i]!;
    }
    if (tree.hasBranches)
      tree.forEachNestedUnknown(found, (keys) => run.rules.isMarkup?.(keys.at(-1)!) || report(keys));
    const copy = kept.keys.length > 0 ? copyJson(kept, { text: NO_TEXT_RULES }, run) : FAIL;
    if (copy !== FAIL) for (const [key, value] of Object.entries(copy!)) setKey(clean, key, value);
    return run.issues.length === before;
  }

  function objectOf(raw: Raw, run: Run): RawObject | Fail {
    if (arrays && Array.isArray(raw)) return merge(raw, run);
    if (!isScalar(raw)) return run.wrongType(expected, raw);
    if (shorthandKey === undefined)
      return run.wrongType(
        expected,
        raw,
        run.path.length > 0
          ? 'If that stands for one of its fields, name the field in the `shorthand` option.'
          : '',
      );
    run.coerced('shorthand');
    return new RawObject([shorthandKey], [raw]);
  }

  return new Converter({
    expected,
    settle: settleObject,
    convert(written, run) {
      const raw = written instanceof RawObject ? written : objectOf(written, run);
      if (raw === FAIL) return FAIL;
      const found = index.match(raw);
      const visit: Visit = {
        object: raw,
        found,
        unmatched: index.unmatched,
        expanded: raw === written || !isScalar(written),
        borrowers: undefined,
      };
      const clean = convertFields(visit, run);
      if (!visit.unmatched && !tree.hasBranches) return clean;
      return handleUnknown(visit, clean === FAIL ? {} : clean, run) ? clean : FAIL;
    },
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

function merge(items: Raw[], run: Run): RawObject | Fail {
  run.coerced('from_list');
  const merged = new RawObject([], []);
  for (const written of items) {
    const item = settleObject(written, run);
    if (item === undefined) continue;
    if (!(item instanceof RawObject))
      return item === FAIL ? FAIL : run.unexpected('type', 'objects to merge', item);
    item.keys.forEach((key, i) => (merged.values[merged.keys.push(key) - 1] = item.values[i]!));
  }
  return merged;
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
