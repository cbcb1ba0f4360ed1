/** A JSON Schema, draft 2020-12. */
export type JsonSchema = { readonly [keyword: string]: unknown };

/** @internal What the schemas of one feed share. */
export interface SchemaScope {
  readonly omitNulls: boolean;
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

/** @internal Errs towards yes. */
export function admitsNull(schema: JsonSchema): boolean {
  return alternatives(schema).some(({ type, enum: members, const: value }) =>
    type === undefined ? members === undefined && (value ?? null) === null : [type].flat().includes('null'),
  );
}

/** @internal */
export function alternatives(schema: JsonSchema): JsonSchema[] {
  return Array.isArray(schema.anyOf) && Object.keys(schema).length === 1
    ? (schema.anyOf as JsonSchema[])
    : [schema];
}
