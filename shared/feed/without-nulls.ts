import { fits, type Resolve } from '../core/schema-fit.js';
import { withoutNull, type JsonSchema } from '../core/schema.js';
import type { ExactNumber } from '../json/exact-number.js';
import { isRecord, type Json } from '../json/js-values.js';

type NullKeys<T> = { [K in keyof T]-?: null extends T[K] ? K : never }[keyof T];
export type WithoutNulls<T> = Json extends T
  ? T
  : T extends readonly (infer Item)[]
    ? WithoutNulls<Item>[]
    : T extends ExactNumber | string | number | boolean | null | undefined
      ? T
      : string extends keyof T
        ? OpenWithoutNulls<T>
        : {
            [K in keyof (Omit<T, NullKeys<T>> & Partial<Pick<T, NullKeys<T>>>)]: WithoutNulls<
              Exclude<T[K & keyof T], null | undefined>
            >;
          };

type MayBeNull<T, K extends keyof T> = string extends K ? false : null extends T[K] ? true : false;
/** For a map, or an object that keeps unknown fields. `Omit` would lose the declared keys of such a type. */
type OpenWithoutNulls<T> = {
  [K in keyof T as MayBeNull<T, K> extends true ? never : K]: WithoutNulls<Exclude<T[K], null>>;
} & {
  [K in keyof T as MayBeNull<T, K> extends true ? K : never]?: WithoutNulls<Exclude<T[K], null | undefined>>;
} extends infer Both
  ? { [K in keyof Both]: Both[K] }
  : never;

/** What `omitNulls` makes of a clean value. */
export function withoutNulls(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutNulls);
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, member]) => (member === null ? [] : [[key, withoutNulls(member)]])),
  );
}

/** What it makes of a schema, which may hold those that users gave with their functions. */
export function schemaWithoutNulls(whole: JsonSchema, resolve: Resolve): JsonSchema {
  const member = (schema: unknown): unknown => (isRecord(schema) ? withoutNull(change(schema)) : schema);
  const part = (schema: unknown): unknown =>
    Array.isArray(schema) ? schema.map(part) : isRecord(schema) ? change(schema) : schema;
  const each = (schemas: unknown, step: typeof part): unknown =>
    Object.fromEntries(Object.entries(schemas as JsonSchema).map(([name, one]) => [name, step(one)]));

  function change(schema: JsonSchema): JsonSchema {
    const members = new Map(Object.entries(schema.properties ?? {}));
    const isNeverNull = (name: string): boolean =>
      fits(null, members.get(name) ?? schema.additionalProperties ?? true, resolve) === false;
    const changed = Object.entries(schema).flatMap(([keyword, rule]): [string, unknown][] => {
      switch (keyword) {
        case 'properties':
        case 'patternProperties':
          return [[keyword, each(rule, member)]];
        case 'additionalProperties':
          return [[keyword, member(rule)]];
        case 'required':
          return [[keyword, (rule as string[]).filter(isNeverNull)]];
        case 'minProperties':
          return [];
        case 'const':
        case 'enum':
          return [[keyword, withoutNulls(rule)]];
        case '$defs':
          return [[keyword, each(rule, part)]];
        case 'items':
        case 'prefixItems':
        case 'anyOf':
        case 'allOf':
        case 'oneOf':
          return [[keyword, part(rule)]];
        default:
          return [[keyword, rule]];
      }
    });
    return Object.fromEntries(changed);
  }
  return change(whole);
}
