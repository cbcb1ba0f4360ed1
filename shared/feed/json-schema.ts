import type { JsonSchema, SchemaScope } from '../core/schema.js';
import type { Feed } from './feed.js';

/** The JSON Schema of a feed's clean record. */
export function jsonSchemaOf(feed: Pick<Feed, 'node' | 'omitNulls'> & { name?: string }): JsonSchema {
  const names = new Map<object, string>();
  const $defs: Record<string, JsonSchema> = {};
  const scope: SchemaScope = {
    omitNulls: feed.omitNulls,
    define(owner, build) {
      let name = names.get(owner);
      if (!name) {
        names.set(owner, (name = `recursive${names.size + 1}`));
        $defs[name] = build();
      }
      return { $ref: `#/$defs/${name}` };
    },
  };
  const schema = feed.node.schema(scope);
  return {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    ...(feed.name !== undefined && { title: feed.name }),
    ...schema,
    ...(names.size > 0 && { $defs }),
  };
}
