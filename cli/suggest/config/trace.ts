import { Converter } from '../../../shared/core/converter.js';
import type { Pipeline } from '../../../shared/feed/pipeline.js';
import { c, defineFeed } from '../../../shared/index.js';
import { isRecord } from '../../../shared/json/js-values.js';
import { loadEdited, type Site, type Texts } from './load.js';
import { propertyOf, valueOf, type SourceFile, type Syntax } from './source-file.js';

/** The call that made a converter or a feed. */
export interface Call extends Site {
  /** A function of `c`, a method, or `defineFeed`. */
  name: string;
  args: unknown[];
  /** For a method: the converter that it was called on. */
  receiver: Converter<unknown> | undefined;
}

/** A place in the config that holds a converter: a field, a list's item, a case, or the record. */
export interface Slot {
  file: SourceFile;
  /** The call that it is an argument of. */
  owner: Call;
  /** The expression that stands there, unless it was computed. */
  node: Syntax | undefined;
  /** The calls that made its converter, from the function of `c` to the last method. Empty for a package's. */
  calls: Call[];
  converter: Converter<unknown>;
}

export interface Traced {
  pipeline: Pipeline;
  /** Each feed's `defineFeed`, by name. */
  definitions: Map<string, Call>;
}

const NAMES = new Map<unknown, string>([
  ...Object.entries(c).map(([name, one]) => [one, name] as const),
  [defineFeed, 'defineFeed'],
]);

/** Loads a config so that each converter is known by its source. What `watch` gives takes its place in each slot. */
export async function traceConfig(
  path: string,
  texts: Texts,
  watch: (slot: Slot) => Converter<unknown>,
): Promise<Traced> {
  const made = new WeakMap<object, Call>();
  const lazies = new WeakMap<object, () => unknown>();
  const definitions = new Map<string, Call>();

  function callsOf(converter: Converter<unknown> | undefined): Call[] {
    const call = converter && made.get(converter);
    return !call ? [] : call.receiver && !made.has(call.receiver) ? [] : [...callsOf(call.receiver), call];
  }

  /** An argument, with each converter in it watched. */
  function watched(value: unknown, syntax: Syntax | undefined, owner: Call, depth: number): unknown {
    if (value instanceof Converter) {
      // A field that was spread in from another object stands where its last call does.
      const own = made.get(value);
      const { file, node } =
        !syntax && own?.node.parent?.type === 'Property' ? own : { file: owner.file, node: syntax };
      return watch({ file, node, owner, converter: value, calls: callsOf(value) });
    }
    if (depth > 0) return value;
    // A recursive converter has no expression here that could be edited, but its own calls can be.
    if (owner.name === 'lazy' && typeof value === 'function') {
      if (!lazies.has(value)) lazies.set(value, () => watched(value(), undefined, owner, 1));
      return lazies.get(value);
    }
    const literal = owner.file.literalOf(syntax);
    if (Array.isArray(value)) {
      const isPlain = literal?.elements?.length === value.length;
      return value.map((item, i) =>
        watched(item, isPlain ? (literal.elements![i] ?? undefined) : undefined, owner, 1),
      );
    }
    if (!isRecord(value)) return value;
    return Object.fromEntries(
      Object.entries(value).map(([key, member]) => [
        key,
        watched(member, valueOf(propertyOf(literal, key)), owner, 1),
      ]),
    );
  }

  const pipeline = await loadEdited(path, texts, (site, callee, target, args) => {
    const receiver = target instanceof Converter ? (target as Converter<unknown>) : undefined;
    const name = receiver ? callee.name : NAMES.get(callee);
    if (name === undefined) return Reflect.apply(callee, target, args);
    const call: Call = { ...site, name, args, receiver };
    const isSpread = site.node.arguments!.some(({ type }) => type === 'SpreadElement');
    // A lookup's rows are no part of the drop.
    const given =
      receiver || name === 'lookup'
        ? args
        : args.map((one, i) => watched(one, isSpread ? undefined : site.node.arguments![i], call, 0));
    const result = Reflect.apply(callee, target, given) as object;
    if (name === 'defineFeed') definitions.set((result as { name: string }).name, call);
    else if (result instanceof Converter) made.set(result, call);
    return result;
  });
  return { pipeline, definitions };
}
