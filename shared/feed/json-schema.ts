import type { Resolve } from '../core/schema-fit.js';
import type { JsonSchema, SchemaScope } from '../core/schema.js';
import type { Feed } from './feed.js';
import { schemaWithoutNulls } from './without-nulls.js';

const DEFINITIONS = '#/$defs/';

/** Gathers the schemas of recursive converters under names. */
export class Definitions implements SchemaScope {
  readonly byName: Record<string, JsonSchema> = {};
  private readonly names = new Map<object, string>();

  define(owner: object, build: () => JsonSchema): JsonSchema {
    let name = this.names.get(owner);
    if (!name) {
      this.names.set(owner, (name = `recursive${this.names.size + 1}`));
      this.byName[name] = build();
    }
    return { $ref: DEFINITIONS + name };
  }

  readonly resolve: Resolve = (reference) => this.byName[reference.slice(DEFINITIONS.length)];
}

/** The JSON Schema of a feed's clean record. */
export function jsonSchemaOf(feed: Pick<Feed, 'node' | 'omitNulls'> & { name?: string }): JsonSchema {
  const definitions = new Definitions();
  const schema = {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    ...(feed.name !== undefined && { title: feed.name }),
    ...feed.node.schema(definitions),
    ...(Object.keys(definitions.byName).length > 0 && { $defs: definitions.byName }),
  };
  return feed.omitNulls ? schemaWithoutNulls(schema, definitions.resolve) : schema;
}
