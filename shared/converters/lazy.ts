import { Converter, innerNode } from '../core/converter.js';
import { convertAbsent, type Node } from '../core/node.js';
import { LIMITS } from '../limits.js';
import { check, noOptions, rules } from '../option-checks.js';

/** By function, so that `const node = () => c.list(c.lazy(node))` is built once. */
const targets = new WeakMap<object, Node>();

const TOO_DEEP = `A recursive converter went deeper than the limit of ${LIMITS.depth} levels. References may form a cycle, or a bare value is wrapped again and again.`;

/** A converter that is defined later, or that holds this one. Annotate the variable: `const node: Converter<Tree> = …`. */
export function lazy<T>(get: () => Converter<T>): Converter<T>;
export function lazy<T>(get: () => Converter<T>, options?: unknown): Converter<T> {
  noOptions('c.lazy()', options);
  check('c.lazy()', 'the argument', get, rules.function);
  let known: Node | undefined;
  let asking = false;

  function target(): Node {
    if (!known)
      targets.set(get, (known = targets.get(get) ?? innerNode('c.lazy()', 'what the function gives', get())));
    return known;
  }

  /** A question that comes back round to this converter has no answer but no. */
  function ask<A>(question: (node: Node) => A): A | false {
    if (asking) return false;
    asking = true;
    try {
      return question(target());
    } finally {
      asking = false;
    }
  }

  return new Converter({
    expected: 'a value',
    settle(raw, tracker) {
      const settled =
        ++tracker.recursion > LIMITS.depth ? tracker.fail('limit', TOO_DEEP) : target().settle(raw, tracker);
      tracker.recursion--;
      return settled;
    },
    convert(raw, tracker) {
      tracker.recursion++;
      const value = target().convert(raw, tracker);
      tracker.recursion--;
      return value;
    },
    absent: (tracker, found) => convertAbsent(target(), found, tracker),
    schema: (scope) => scope.define(target(), () => target().schema(scope)),
    children: () => [target()],
    required: () => ask((node) => node.required()),
    omits: () => ask((node) => node.omits()),
    collects: () => ask((node) => node.collects()),
    arrayDepth: () => ask((node) => node.arrayDepth()) || 0,
    catches: () => ask((node) => node.catches()),
    isText: () => ask((node) => node.isText()),
    claims: (key) => ask((node) => node.claims(key)),
    satisfiedBy: (object) => ask((node) => node.satisfiedBy(object)),
  });
}
