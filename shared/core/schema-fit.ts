import { ExactNumber } from '../json/exact-number.js';
import { isRecord, toRaw, type Json } from '../json/js-values.js';
import { sameRaw } from '../json/raw.js';
import type { JsonSchema } from './schema.js';

/** Undefined where it cannot be told. */
type Verdict = boolean | undefined;
/** The schema that a `$ref` names, if it is known. */
export type Resolve = (reference: string) => JsonSchema | undefined;

const NOTES = new Set(['title', 'description', 'default', 'examples', 'deprecated', '$comment']);

/** Whether a value fits a schema. It knows the keywords that converters write; a user's schema may have others. */
export function fits(
  value: Json,
  schema: JsonSchema | boolean,
  resolve?: Resolve,
  followed: unknown[] = [],
): Verdict {
  if (typeof schema === 'boolean') return schema;
  return all(Object.keys(schema).map((keyword) => keeps(value, keyword, schema, resolve, followed)));
}

function keeps(
  value: Json,
  keyword: string,
  schema: JsonSchema,
  resolve: Resolve | undefined,
  followed: unknown[],
): Verdict {
  const rule = schema[keyword];
  const inner = (member: Json, part: unknown): Verdict =>
    fits(member, part as JsonSchema, resolve, member === value ? followed : []);
  const type = typeOf(value);
  const items = Array.isArray(value) ? value : [];
  const members = Object.entries(isRecord(value) ? value : {}).filter(([, one]) => one !== undefined) as [
    string,
    Json,
  ][];
  const isDeclared = (key: string): boolean => Object.hasOwn(schema.properties ?? {}, key);
  switch (keyword) {
    case 'type':
      return [rule]
        .flat()
        .some(
          (one) =>
            one === type || (one === 'integer' && type === 'number' && Number.isInteger(Number(value))),
        );
    case 'const':
      return same(value, rule);
    case 'enum':
      return (rule as unknown[]).some((one) => same(value, one));
    case 'anyOf':
      return not(all((rule as unknown[]).map((one) => not(inner(value, one)))));
    case 'not':
      return not(inner(value, rule));
    case 'pattern':
      return typeof value !== 'string' || matches(value, rule as string);
    case 'minimum':
      return type !== 'number' || Number(value) >= (rule as number);
    case 'maximum':
      return type !== 'number' || Number(value) <= (rule as number);
    case 'items':
      return schema.prefixItems ? undefined : all(items.map((item) => inner(item, rule)));
    case 'uniqueItems':
      return !rule || items.every((item, i) => items.findIndex((other) => same(item, other)) === i);
    case 'required':
      return type !== 'object' || (rule as string[]).every((name) => members.some(([key]) => key === name));
    case 'properties':
      return all(
        members.map(([key, member]) => !isDeclared(key) || inner(member, (rule as JsonSchema)[key])),
      );
    case 'additionalProperties':
      return schema.patternProperties
        ? undefined
        : all(members.map(([key, member]) => isDeclared(key) || inner(member, rule)));
    case '$ref': {
      // A reference may come round again before the value gets any smaller.
      const target = followed.includes(rule) ? undefined : resolve?.(rule as string);
      return target && fits(value, target, resolve, [...followed, rule]);
    }
    default:
      return NOTES.has(keyword) || undefined;
  }
}

function typeOf(value: Json): string {
  if (value === null) return 'null';
  return Array.isArray(value) ? 'array' : value instanceof ExactNumber ? 'number' : typeof value;
}

function matches(text: string, pattern: string): Verdict {
  try {
    return new RegExp(pattern, 'u').test(text);
  } catch {
    return undefined;
  }
}

function same(value: Json, other: unknown): boolean {
  return sameRaw(toRaw(value), toRaw(other as Json));
}

function all(verdicts: Verdict[]): Verdict {
  return verdicts.includes(false) ? false : verdicts.includes(undefined) ? undefined : true;
}

function not(verdict: Verdict): Verdict {
  return verdict === undefined ? undefined : !verdict;
}
