import type { Given, Node } from '../../shared/core/node.js';
import { fits } from '../../shared/core/schema-fit.js';
import { alternatives, type JsonSchema } from '../../shared/core/schema.js';
import type { Feed } from '../../shared/feed/feed.js';
import { Definitions } from '../../shared/feed/json-schema.js';
import type { Json } from '../../shared/json/js-values.js';
import { writeJson } from '../../shared/json/writer.js';
import { extendPath } from '../../shared/path.js';

const LONGEST_SHOWN = 200;

/** A warning for each value of `.default()` or `.catch()` that its converter would never give. */
export function strayValues(feed: Feed): string[] {
  const definitions = new Definitions();
  return [...givenValues(feed.node)].flatMap(([{ method, value, schema: schemaOf }, path]) => {
    const schema = schemaOf(definitions);
    if (fits(value, schema, definitions.resolve) !== false && !isFalseDate(value, schema)) return [];
    const remedy =
      value === null
        ? 'To give null, add .optional() before it.'
        : `It is published as it is, beside values that fit ${shorten(JSON.stringify(schema))}. Change it to one of those.`;
    const call = method.replace('()', () => `(${shorten(writeJson(value))})`);
    return `${path || 'the record'} has ${call}, which its converter would not give. ${remedy}`;
  });
}

/** Each with the fields that first lead to it. */
function givenValues(root: Node): Map<Given, string> {
  const paths = new Map([[root, '']]);
  const found = new Map<Given, string>();
  for (const [node, path] of paths) {
    for (const given of node.given ?? []) if (!found.has(given)) found.set(given, path);
    node.children().forEach((child, i) => {
      const name = node.children.names?.[i];
      if (!paths.has(child)) paths.set(child, name === undefined ? path : extendPath(path, name));
    });
  }
  return found;
}

/** The pattern of a date or time passes some that are not on the calendar, such as `0000-00-00`. */
function isFalseDate(value: Json, schema: JsonSchema): boolean {
  if (typeof value !== 'string' || !/^\d{4}-\d\d-\d\d(?:T.*Z)?$/.test(value)) return false;
  if (!alternatives(schema).every((one) => 'pattern' in one || fits(value, one) === false)) return false;
  const time = Date.parse(value);
  return Number.isNaN(time) || !new Date(time).toISOString().startsWith(value.slice(0, 19));
}

function shorten(text: string): string {
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}
