import { notJson, toPlain, toRaw, type Json } from '../json/js-values.js';
import { sameRaw } from '../json/raw.js';
// eslint-disable-next-line layers/order -- Other libraries call the engine through `~standard`.
import { standardOf } from '../library/standard.js';
import { check, checkOptions, listOf, noOptions, refuse, rules, type Rule } from '../option-checks.js';
import { catching } from './catching.js';
import { FAIL } from './fail.js';
import { makeNode, type Given, type Node } from './node.js';
import { piping } from './piping.js';
import { anyOf, constantSchema, withoutNull, withValue, type JsonSchema } from './schema.js';
import { pathOrigins, Source } from './sources.js';
import type { Standard } from './standard.js';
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

/** @internal */
export const STAND_INS: Rule = listOf({
  expected: 'a JSON value, Infinity or -Infinity',
  test: (value) => value === Infinity || value === -Infinity || JSON_VALUE.test(value),
});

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

  /** Lets any library that takes a Standard Schema take this converter. */
  get '~standard'(): Standard<T> {
    return standardOf(this);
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
    const { copy, parts } = giving('.default()', value, this.node);
    return new Converter({
      ...parts,
      absent: (tracker) => (tracker.coerced('default'), copy()),
      required: () => false,
    });
  }

  /** Gives this clean value where a present one has an issue, other than a limit. The receipt counts it as `caught`. */
  catch(value: T): Converter<T> {
    const { copy, parts } = giving('.catch()', value, this.node);
    return new Converter({ ...parts, ...catching(this.node, copy) });
  }

  /** Hands the clean value to another converter, as its raw value. */
  pipe<U>(next: Converter<U>): Converter<U | Extract<T, undefined>>;
  pipe(next: Converter<unknown>, options?: unknown): Converter<unknown> {
    noOptions('.pipe()', options);
    return new Converter({ ...this.node, ...piping(this.node, innerNode('.pipe()', 'the argument', next)) });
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
    check('.nulls()', 'the values', values, STAND_INS);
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
    const after = (first: () => unknown, tracker: Tracker): unknown => {
      const value = tracker.asObjects(first);
      return value === FAIL || value === undefined ? value : step(value, tracker);
    };
    return new Converter({
      ...this.node,
      convert: (raw, tracker) => after(() => convert(raw, tracker), tracker),
      absent: absent && ((tracker, found) => after(() => absent(tracker, found), tracker)),
      verbatim: undefined,
      leadingWith: undefined,
      ...parts,
    });
  }
}

/** A node that can also give this value as it is, and a function that makes a fresh copy of the value. */
function giving(method: Given['method'], value: unknown, node: Node): { parts: Node; copy: () => Json } {
  check(method, 'the value', value, JSON_VALUE);
  const raw = toRaw(value as Json);
  const copy = (): Json => toPlain(raw);
  const given = [...(node.given ?? []), { method, value: copy(), schema: node.schema }];
  return { copy, parts: { ...node, given, schema: (scope) => withValue(node.schema(scope), copy()) } };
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
