import { isDeepStrictEqual } from 'node:util';
import type { JsonSchema } from '../../shared/core/schema.js';
import { isRecord } from '../../shared/json/js-values.js';
import { extendPath } from '../../shared/path.js';

/** One way in which a clean record differs from what its consumers were told. */
export interface SchemaChange {
  /** Folded as in receipts: `lines[].qty`, `tags.*`. */
  path: string;
  what: string;
  breaking: boolean;
}

/** Keywords that are compared by name below, or that constrain nothing. */
const HANDLED = new Set(
  `$schema $id $defs $comment title description default examples deprecated
   type enum const not properties required additionalProperties items`.split(/\s+/),
);
const TYPE_NAMES: Record<string, string> = {
  string: 'text',
  integer: 'a whole number',
  number: 'a number',
  boolean: 'a boolean',
  array: 'a list',
  object: 'an object',
};

/** What a consumer that was written for `before` may meet in a record of `after`. */
export function compareSchemas(before: JsonSchema, after: JsonSchema): SchemaChange[] {
  const changes = new Comparison(before, after).compare(before, after, '');
  return [...new Map(changes.map((change) => [`${change.path}\n${change.what}`, change])).values()];
}

class Comparison {
  /** The pairs that are being compared, which a recursive schema comes back to. */
  private readonly open = new Set<string>();

  constructor(
    private readonly oldRoot: JsonSchema,
    private readonly newRoot: JsonSchema,
  ) {}

  compare(before: JsonSchema, after: JsonSchema, path: string): SchemaChange[] {
    const pair = JSON.stringify([before, after]);
    if (this.open.has(pair)) return [];
    const olds = casesOf(before, this.oldRoot);
    const news = casesOf(after, this.newRoot);
    if (olds.some(isOpen)) return [];
    if (news.some(isOpen)) return [breaks(path, `was ${describe(olds)}, and can now be any value`)];

    this.open.add(pair);
    const changes = news.flatMap((now): SchemaChange[] => {
      const type = typeOf(now);
      const alike = olds.filter(
        (old) => typeOf(old) === type || (type === 'integer' && typeOf(old) === 'number'),
      );
      if (type === 'null') return alike.length > 0 ? [] : [breaks(path, 'can now be null')];
      if (alike.length === 0) return [breaks(path, `was ${describe(olds)}, and is now ${describe(news)}`)];
      if (isFixed(now) && alike.some((old) => isDeepStrictEqual(old.const, now.const))) return [];
      const general = alike.filter((old) => !isFixed(old));
      if (general.length === 0) {
        const added = `has the new member ${JSON.stringify(now.const)}`;
        return [breaks(path, isFixed(now) ? added : `was one of a fixed set, and is now ${describe([now])}`)];
      }
      if (isFixed(now) && (type === 'array' || type === 'object')) return [];
      if (type === 'object') return this.objectCase(general, now, news, path);
      return fewest(general.map((old) => this.sameType(old, now, path)));
    });
    this.open.delete(pair);
    return changes;
  }

  /** Finds which of the old objects a new one continues: by its tag, or else by its fields. */
  private objectCase(olds: JsonSchema[], now: JsonSchema, news: JsonSchema[], path: string): SchemaChange[] {
    const objects = news.filter((one) => typeOf(one) === 'object');
    if (olds.length === 1 && objects.length === 1) return this.sameType(olds[0]!, now, path);
    const tag = Object.keys(fieldsOf(now)).find((name) => olds.every((old) => isTag(fieldsOf(old)[name])));
    if (tag !== undefined && isTag(fieldsOf(now)[tag])) {
      const name = fieldsOf(now)[tag]!.const;
      const same = olds.filter((old) => fieldsOf(old)[tag]!.const === name);
      if (same.length > 0) return fewest(same.map((old) => this.sameType(old, now, path)));
      return [
        breaks(
          path,
          name === undefined ? 'has a new fallback case' : `has the new case ${JSON.stringify(name)}`,
        ),
      ];
    }
    const nearest = (old: JsonSchema): JsonSchema =>
      objects.reduce((best, one) => (overlap(old, one) > overlap(old, best) ? one : best));
    const changes = fewest(olds.map((old) => this.sameType(old, now, path)));
    return objects.length > olds.length && !olds.some((old) => nearest(old) === now)
      ? [breaks(path, `has a new case, with the fields ${Object.keys(fieldsOf(now)).join(', ')}`)]
      : changes;
  }

  private sameType(old: JsonSchema, now: JsonSchema, path: string): SchemaChange[] {
    const changes = Object.keys(old)
      .filter((keyword) => !HANDLED.has(keyword) && !stillHolds(keyword, old[keyword], now))
      .map((keyword) => {
        const is = keyword in now ? `is now ${JSON.stringify(now[keyword])}` : 'is gone';
        return breaks(path, `its ${keyword} was ${JSON.stringify(old[keyword])}, and ${is}`);
      });
    if (typeOf(now) === 'array')
      changes.push(...this.compare(schemaAt(old.items), schemaAt(now.items), `${path}[]`));
    if (typeOf(now) === 'object') changes.push(...this.fields(old, now, path));
    return changes;
  }

  private fields(old: JsonSchema, now: JsonSchema, path: string): SchemaChange[] {
    const [was, is] = [fieldsOf(old), fieldsOf(now)];
    const requires = ({ required }: JsonSchema, name: string): boolean =>
      Array.isArray(required) && required.includes(name);
    const changes = [...new Set([...Object.keys(was), ...Object.keys(is)])].flatMap((name) => {
      const at = extendPath(path, name);
      if (!is[name]) return [breaks(at, 'is removed')];
      if (!was[name] && !isRecord(old.additionalProperties))
        return [{ path: at, what: 'is new', breaking: false }];
      return [
        ...(requires(old, name) && !requires(now, name) ? [breaks(at, 'can now be missing')] : []),
        ...this.compare(was[name] ?? schemaAt(old.additionalProperties), is[name], at),
      ];
    });
    const others = path === '' ? '*' : `${path}.*`;
    if (old.additionalProperties === false) return changes;
    if (now.additionalProperties === false)
      return old.additionalProperties === undefined
        ? changes
        : [...changes, breaks(others, 'undeclared keys are no longer kept')];
    return [
      ...changes,
      ...this.compare(schemaAt(old.additionalProperties), schemaAt(now.additionalProperties), others),
    ];
  }
}

function breaks(path: string, what: string): SchemaChange {
  return { path, what, breaking: true };
}

function fewest(options: SchemaChange[][]): SchemaChange[] {
  const cost = (changes: SchemaChange[]): number =>
    changes.reduce((sum, { breaking }) => sum + (breaking ? 1000 : 1), 0);
  return options.reduce((best, one) => (cost(one) < cost(best) ? one : best));
}

function schemaAt(value: unknown): JsonSchema {
  return isRecord(value) ? value : {};
}

/** A schema as plain alternatives: no references, no unions, one type each. */
function casesOf(schema: JsonSchema, root: JsonSchema, followed: unknown[] = []): JsonSchema[] {
  const { $ref, anyOf, oneOf, ...rest } = schema;
  if (typeof $ref === 'string') {
    if (followed.includes($ref)) return [];
    const target = $ref
      .split('/')
      .slice(1)
      .reduce((at, key) => schemaAt(at[key]), root);
    return casesOf(target, root, [...followed, $ref]);
  }
  const union = anyOf ?? oneOf;
  if (Array.isArray(union))
    return union.flatMap((one) => casesOf({ ...rest, ...schemaAt(one) }, root, followed));
  if (Array.isArray(schema.enum)) return schema.enum.map((member) => ({ const: member }));
  return Array.isArray(schema.type) ? schema.type.map((type) => ({ ...schema, type })) : [schema];
}

function typeOf(schema: JsonSchema): string | undefined {
  if (!('const' in schema)) return schema.type as string | undefined;
  const value = schema.const;
  if (value === null) return 'null';
  return Array.isArray(value) ? 'array' : Number.isInteger(value) ? 'integer' : typeof value;
}

function isOpen(schema: JsonSchema): boolean {
  return typeOf(schema) === undefined;
}

function isFixed(schema: JsonSchema): boolean {
  return 'const' in schema;
}

/** The tag of a case, or of a fallback, which is any text but the cases'. */
function isTag(schema: JsonSchema | undefined): boolean {
  return !!schema && (isFixed(schema) || 'not' in schema);
}

/** Without a prototype, so that a field may be named `constructor`. */
function fieldsOf({ properties }: JsonSchema): Record<string, JsonSchema | undefined> {
  const fields = Object.create(null) as Record<string, JsonSchema>;
  for (const [name, schema] of Object.entries(schemaAt(properties))) fields[name] = schemaAt(schema);
  return fields;
}

/** The share of their fields that two objects have in common. */
function overlap(one: JsonSchema, other: JsonSchema): number {
  const names = [one, other].flatMap((schema) => Object.keys(fieldsOf(schema)));
  return names.length / (new Set(names).size || 1);
}

/** Whether the new schema promises at least what one keyword of the old one did. */
function stillHolds(keyword: string, bound: unknown, now: JsonSchema): boolean {
  const value = isFixed(now) && /imum$/.test(keyword) ? now.const : now[keyword];
  if (keyword === 'pattern' && typeof now.const === 'string')
    return new RegExp(String(bound), 'u').test(now.const);
  if (typeof bound !== 'number' || typeof value !== 'number') return isDeepStrictEqual(bound, value);
  return /min/i.test(keyword) ? value >= bound : /max/i.test(keyword) ? value <= bound : value === bound;
}

function describe(cases: JsonSchema[]): string {
  const names = [...new Set(cases.map((one) => TYPE_NAMES[typeOf(one)!]))].filter(Boolean);
  return names.join(' or ') || 'null';
}
