import { notJson, toPlain, toRaw, type Json } from '../json/js-values.js';
import { sameRaw } from '../json/raw.js';
import { check, checkOptions, listOf, refuse, rules, type Rule } from '../option-checks.js';
import { FAIL } from './fail.js';
import { makeNode, type Node } from './node.js';
import { anyOf, constantSchema, withoutNull, type JsonSchema } from './schema.js';
import { pathOrigins, Source } from './sources.js';
import type { Tracker } from './tracker.js';
import { callUserCode, type Context } from './user-code.js';

/** A value that can stand for nothing, or that can be left out. */
export type Literal = string | number | boolean | null | readonly [] | Record<string, never>;

export interface CustomOptions {
  /** The JSON Schema of what the function gives. Without it, `oneshape schema` leaves the value open. */
  schema?: JsonSchema;
}

/** @internal */
export const JSON_VALUE: Rule = { expected: 'a JSON value', test: (value) => !notJson(value) };

/**
 * Turns every unambiguous spelling of a value into a `T`. Each method gives a new converter.
 * `undefined` in `T` means that the value can be left out of its object, list or map.
 */
export class Converter<out T> {
  declare private readonly clean: T;
  /** @internal */
  readonly node: Node;

  /** @internal */
  constructor(parts: Parameters<typeof makeNode>[0]) {
    this.node = makeNode(parts);
  }

  /** Gives null where the value is absent. */
  optional(): Converter<T | null> {
    const { node } = this;
    return new Converter({
      ...node,
      absent: () => null,
      required: () => false,
      schema: (scope) => anyOf([node.schema(scope), constantSchema(null)]),
    });
  }

  /** Gives this clean value where the value is absent. */
  default(value: T): Converter<T> {
    check('.default()', 'the value', value, JSON_VALUE);
    const { node } = this;
    const raw = toRaw(value as Json);
    return new Converter({
      ...node,
      absent: (tracker) => (tracker.coerced('default'), toPlain(raw)),
      required: () => false,
      schema: (scope) => {
        const schema = node.schema(scope);
        // A default is given as it is, so it need not keep to the converter's bounds or pattern.
        const bounded = ['pattern', 'minimum', 'maximum'].some((keyword) => keyword in schema);
        return bounded || value === null ? anyOf([schema, constantSchema(value)]) : schema;
      },
    });
  }

  /** Reads a field from these paths or sources instead of its own name. The first one present wins. */
  from(...sources: [string | Source, ...(string | Source)[]]): Converter<T> {
    if (sources.length === 0) refuse('.from()', 'name at least one path or source.');
    const origins = sources.flatMap((one) =>
      one instanceof Source ? one.origins : pathOrigins('.from()', 'path', one),
    );
    const envelope = this.node.needs.envelope || origins.some(({ kind }) => kind === 'envelope');
    return new Converter({ ...this.node, origins, needs: { ...this.node.needs, envelope } });
  }

  /** Makes these raw values absent, here alone, as the feed's `nulls` does everywhere. */
  nulls(...values: Literal[]): Converter<T> {
    check('.nulls()', 'the values', values, listOf(JSON_VALUE));
    const { node } = this;
    const standIns = values.map((value) => toRaw(value as Json));
    return new Converter({
      ...node,
      verbatim: undefined,
      settle: (written, tracker) => {
        const listed = standIns.some((standIn) => sameRaw(standIn, written));
        const raw = listed ? written : node.settle(written, tracker);
        if (raw === undefined || raw === FAIL || !standIns.some((standIn) => sameRaw(standIn, raw)))
          return raw;
        tracker.coerced('null_stand_in');
        return undefined;
      },
    });
  }

  /** Leaves the key or item out where the clean value is one of these. */
  omitIf<const V extends readonly [Literal, ...Literal[]]>(
    ...values: V
  ): Converter<Exclude<T, Extract<V[number], null | string | number | boolean>> | undefined> {
    check('.omitIf()', 'the values', values, listOf(JSON_VALUE));
    if (values.length === 0) refuse('.omitIf()', 'name the values to leave out, as in .omitIf(null).');
    const unwanted = values.map((value) => toRaw(value as Json));
    const hasCollections = unwanted.some((raw) => typeof raw === 'object' && raw !== null);
    const { node } = this;
    return this.andThen(
      (value) => {
        const raw = hasCollections ? toRaw(value as Json) : (value as null);
        return unwanted.some((one) => sameRaw(one, raw)) ? undefined : value;
      },
      {
        omits: () => true,
        schema: (scope) => (values.includes(null) ? withoutNull(node.schema(scope)) : node.schema(scope)),
      },
    );
  }

  /** Passes the clean value through a function of yours. What it throws becomes the record's issue. */
  map<U>(
    change: (value: Exclude<T, undefined>, context: Context) => U,
    options: CustomOptions = {},
  ): Converter<U | Extract<T, undefined>> {
    check('.map()', 'the first argument', change, rules.function);
    checkOptions('.map()', options, { schema: rules.object });
    return this.andThen((value, tracker) => callUserCode(change, value as Exclude<T, undefined>, tracker), {
      schema: () => options.schema ?? {},
      needs: { ...this.node.needs, context: true },
    });
  }

  /** Adds a step that sees every clean value, those for an absent one too. */
  private andThen<U>(
    step: (value: unknown, tracker: Tracker) => unknown,
    parts: Partial<Node>,
  ): Converter<U> {
    const { convert, absent } = this.node;
    const after = (value: unknown, tracker: Tracker): unknown =>
      value === FAIL || value === undefined ? value : step(value, tracker);
    return new Converter({
      ...this.node,
      convert: (raw, tracker) => after(convert(raw, tracker), tracker),
      absent: absent && ((tracker, found) => after(absent(tracker, found), tracker)),
      verbatim: undefined,
      leadingWith: undefined,
      ...parts,
    });
  }
}

/** The clean type of a converter. */
export type Clean<C> = C extends Converter<infer T> ? T : never;

/** @internal The node of a field's converter. */
export function fieldNode(where: string, name: string, converter: unknown): Node {
  check(where, name, converter, {
    expected: 'a converter, such as c.string()',
    test: (value) => value instanceof Converter,
  });
  return (converter as Converter<unknown>).node;
}

/** @internal The node of a converter that is not a field, and so has no use for `.from()`. */
export function innerNode(where: string, name: string, converter: unknown): Node {
  const node = fieldNode(where, name, converter);
  if (node.origins)
    refuse(where, `${name} has .from(), which works only on a field of c.object(). Move it there.`);
  return node;
}
