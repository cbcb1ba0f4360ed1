import type { Json } from '../json/js-values.js';
import { writeJson } from '../json/writer.js';
import { fits } from './schema-fit.js';

/** A JSON Schema, draft 2020-12. */
export type JsonSchema = { readonly [keyword: string]: unknown };

/** @internal What the schemas of one feed share. */
export interface SchemaScope {
  /** A reference to the schema of `owner`, which `build` makes the first time. */
  define(owner: object, build: () => JsonSchema): JsonSchema;
}

const NULL: JsonSchema = { type: 'null' };

/** @internal */
export function anyOf(schemas: readonly JsonSchema[]): JsonSchema {
  if (schemas.some((schema) => Object.keys(schema).length === 0)) return {};
  const distinct = new Map(schemas.flatMap(alternatives).map((schema) => [JSON.stringify(schema), schema]));
  return distinct.size === 1 ? [...distinct.values()][0]! : { anyOf: [...distinct.values()] };
}

/** @internal */
export function constantSchema(value: unknown): JsonSchema {
  return value === null ? NULL : { const: value };
}

/** @internal */
export function withoutNull(schema: JsonSchema): JsonSchema {
  const others = alternatives(schema).filter((one) => one.type !== 'null');
  return others.length > 0 ? anyOf(others) : schema;
}

/** @internal A schema that is sure to take this value too. */
export function withValue(schema: JsonSchema, value: Json): JsonSchema {
  return fits(value, schema) ? schema : anyOf([schema, constantSchema(JSON.parse(writeJson(value)))]);
}

/** @internal */
export function alternatives(schema: JsonSchema): JsonSchema[] {
  return Array.isArray(schema.anyOf) && Object.keys(schema).length === 1
    ? (schema.anyOf as JsonSchema[])
    : [schema];
}
