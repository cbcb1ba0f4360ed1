import type { Json } from '../json/js-values.js';
import type { Raw, RawObject } from '../json/raw.js';
import { refuse } from '../option-checks.js';
import { FAIL, failed, type Fail } from './fail.js';
import type { SideReader } from './reading.js';
import type { JsonSchema, SchemaScope } from './schema.js';
import type { Origin } from './sources.js';
import type { Tracker } from './tracker.js';

/** Strips what carries no meaning from a value. Gives undefined where that leaves it absent. */
export type Settle = (raw: Raw, tracker: Tracker) => Raw | undefined | Fail;

/** What a converter is inside. Modifiers copy a node and replace some of its parts. */
export interface Node {
  /** What it takes, for messages: `a whole number`. */
  readonly expected: string;
  /**
   * Passes only values that it would give back unchanged, counting nothing. Most values are such, so
   * objects and lists take them without `settle` and `convert`. Whoever replaces those must clear this.
   */
  readonly verbatim: ((raw: unknown) => boolean) | undefined;
  readonly settle: Settle;
  /** Gives the clean value of a settled one, `FAIL`, or undefined to have it left out. */
  readonly convert: (raw: Raw, tracker: Tracker) => unknown;
  /** The same for an absent value; `found` is what stood there. Without this, absent is an issue. */
  readonly absent: ((tracker: Tracker, found: Raw | undefined) => unknown) | undefined;
  readonly schema: (scope: SchemaScope) => JsonSchema;
  /** The nodes that it calls. For an object, `names` has the field that each converts. */
  readonly children: (() => readonly Node[]) & { readonly names?: readonly string[] };
  /** Where an object finds this field, if not under its name. */
  readonly origins: readonly Origin[] | undefined;
  /** The clean values that it gives as they are, each with the schema of those that it would give otherwise. */
  readonly given: readonly Given[] | undefined;
  /** For an object: a `convert` whose result starts with this key and text, if it can make one. */
  readonly leadingWith: ((key: string, text: string) => Node['convert'] | undefined) | undefined;
  /** Whether a missing key is an issue. */
  readonly required: () => boolean;
  /** Whether it can give undefined. */
  readonly omits: () => boolean;
  /** Whether the values of a repeated key make one list for it. */
  readonly collects: () => boolean;
  /** How many levels of arrays it expects. */
  readonly arrayDepth: () => number;
  /** Whether it takes `SPOILT`, and so hides an issue in finding its value too. */
  readonly catches: () => boolean;
  /** Whether `""` is a value of its own kind. */
  readonly isText: () => boolean;
  /** Whether it would read this key of an object. */
  readonly claims: (key: string) => boolean;
  /** Whether an object has every key that it requires. */
  readonly satisfiedBy: (object: RawObject) => boolean;
  /** What it needs of the feed and the drop, beyond the record. */
  readonly needs: {
    envelope?: boolean;
    context?: boolean;
    secrecy?: boolean;
    lookup?: LookupNeed;
    beside?: SideReader;
  };
}

export interface Given {
  method: '.default()' | '.catch()';
  value: Json;
  schema: Node['schema'];
}

export interface LookupNeed {
  file: string;
  /** Indexes the table, and throws `LookupError` if it cannot. */
  prepare: (tracker: Tracker) => void;
}

const no = (): boolean => false;
const yes = (): boolean => true;

/** Every node has the same properties in the same order, which keeps the calls on them fast. */
export function makeNode(
  parts: Pick<Node, 'expected' | 'settle' | 'convert' | 'schema'> & Partial<Node>,
): Node {
  return {
    expected: parts.expected,
    verbatim: parts.verbatim,
    settle: parts.settle,
    convert: parts.convert,
    absent: parts.absent,
    schema: parts.schema,
    children: parts.children ?? (() => []),
    origins: parts.origins,
    given: parts.given,
    leadingWith: parts.leadingWith,
    required: parts.required ?? yes,
    omits: parts.omits ?? no,
    collects: parts.collects ?? no,
    arrayDepth: parts.arrayDepth ?? (() => 0),
    catches: parts.catches ?? no,
    isText: parts.isText ?? no,
    claims: parts.claims ?? yes,
    satisfiedBy: parts.satisfiedBy ?? yes,
    needs: parts.needs ?? {},
  };
}

/** Converts a value with a node. */
export function convert(node: Node, raw: Raw, tracker: Tracker): unknown {
  const settled = node.settle(raw, tracker);
  if (settled === undefined) return convertAbsent(node, raw, tracker);
  return failed(settled) ? FAIL : node.convert(settled, tracker);
}

export function convertAbsent(node: Node, found: Raw | undefined, tracker: Tracker): unknown {
  return node.absent ? node.absent(tracker, found) : tracker.missing(node.expected, found);
}

const MOST_NODES = 100_000;

/** A node and all that it calls. `where` is the definition to refuse if they never end. */
export function allNodes(where: string, root: Node): Node[] {
  const nodes = new Set([root]);
  for (const node of nodes) {
    for (const child of node.children()) nodes.add(child);
    if (nodes.size > MOST_NODES)
      refuse(
        where,
        'c.lazy() makes new converters without end. Have it give one that is kept in a variable.',
      );
  }
  return [...nodes];
}

const redacting = new WeakMap<Node, boolean>();

/** Whether a shape holds `c.redacted()` anywhere. */
export function redacts(node: Node): boolean {
  let answer = redacting.get(node);
  if (answer === undefined)
    redacting.set(node, (answer = allNodes('c.lazy()', node).some(({ needs }) => needs.secrecy)));
  return answer;
}
