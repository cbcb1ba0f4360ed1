import { FieldKey } from '../core/counters.js';
import { FAIL, failed, type Fail } from '../core/fail.js';
import { convertAbsent, redacts, type Node } from '../core/node.js';
import type { Origin } from '../core/sources.js';
import type { Tracker } from '../core/tracker.js';
import { quoteAll, RawObject, type Raw } from '../json/raw.js';
import { Matches, type Found } from './key-index.js';
import { Blocked, PathTree, travel, type Route } from './path-tree.js';

/** An object whose fields are being read. */
export interface Visit {
  readonly object: RawObject;
  readonly found: readonly Found[];
  /** The positions of the keys that no field names. */
  readonly unmatched: readonly number[] | undefined;
  /** False where the object was made from a shorthand. */
  readonly expanded: boolean;
  /** The nodes that have read the object as a whole, or its other key. */
  borrowers: Pick<Node, 'claims'>[] | undefined;
}

type Reader = (visit: Visit, tracker: Tracker) => Raw | undefined | Blocked | Fail;

export function keyOrigin(key: string): Origin {
  return { kind: 'path', steps: [{ kind: 'key', key }] };
}

/** One declared field: where its value comes from, and what converts it. */
export class Field {
  /** By source: the slot of the key that its path starts with, or -1 where it is no path. */
  readonly slots: number[];
  /** Whether it reads nothing but paths. */
  readonly pathsOnly: boolean;
  /** The first plain key that it reads. */
  readonly key: string | undefined;
  private readonly origins: readonly Origin[];
  private readonly readers: Reader[];
  /** For a source such as `a.b`: the position of a later source `a`, which is the same value without its box; else -1. */
  private readonly unboxed: number[];
  /** The slot of its first source, where that is a plain key; else -1. */
  readonly firstSlot: number;
  readonly hasOneSource: boolean;
  readonly step: FieldKey;

  constructor(
    readonly name: string,
    readonly node: Node,
    tree: PathTree,
    origins = node.origins ?? [keyOrigin(name)],
  ) {
    const routes = origins.map((origin) => (origin.kind === 'path' ? tree.add(origin.steps) : undefined));
    this.slots = routes.map((route) => route?.slot ?? -1);
    this.readers = origins.map((origin, i) => this.readerFor(origin, routes[i], tree.index.exact));
    this.pathsOnly = origins.every(({ kind }) => kind === 'path');
    this.origins = origins;
    const keys = origins.map((origin) =>
      origin.kind === 'path' ? origin.steps.map((step) => (step.kind === 'key' ? step.key : undefined)) : [],
    );
    this.unboxed = keys.map((path, i) =>
      keys.findIndex((later, j) => j > i && path.length > 1 && later.length === 1 && later[0] === path[0]),
    );
    this.key = keys.find((path) => path.length === 1)?.[0];
    this.firstSlot = keys[0]!.length === 1 ? this.slots[0]! : -1;
    this.hasOneSource = origins.length === 1;
    this.step = new FieldKey(name, () => redacts(node));
  }

  /** Whether it would read a key that it does not name. */
  borrows(key: string): boolean {
    return this.origins.some(
      ({ kind }) =>
        kind === 'otherKey' || kind === 'otherValue' || (kind === 'self' && this.node.claims(key)),
    );
  }

  /**
   * The clean value, `FAIL`, or undefined to leave the key out. The sources before `first` are known to
   * be absent, and `standIn` is what stood in one of them.
   */
  read(visit: Visit, tracker: Tracker, first = 0, standIn?: Raw): unknown {
    const { node } = this;
    let blocked: Blocked | undefined;
    let emptyBox = -1;
    for (let i = first; i < this.readers.length; i++) {
      const unboxed = this.unboxed[i]!;
      // A list that stands where its box might is the list itself, even if it has only one item.
      if (i === emptyBox || (unboxed >= 0 && node.collects() && this.isList(unboxed, visit))) continue;
      const raw = this.readers[i]!(visit, tracker);
      if (failed(raw)) return FAIL;
      if (raw instanceof Blocked) blocked ??= raw;
      if (raw === undefined || raw instanceof Blocked) continue;
      const settled = node.settle(raw, tracker);
      if (failed(settled)) return FAIL;
      if (settled === visit.object && this.origins[i]!.kind === 'self') return this.borrow(visit, tracker);
      if (settled !== undefined) return node.convert(settled, tracker);
      standIn ??= raw;
      if (unboxed >= 0) emptyBox = unboxed;
    }
    return blocked && standIn === undefined
      ? tracker.fail('type', blocked.message)
      : convertAbsent(node, standIn, tracker);
  }

  private isList(source: number, { found }: Visit): boolean {
    const value = found[this.slots[source]!];
    return Array.isArray(value instanceof Matches ? value.values[0] : value);
  }

  /** Converts the object that holds the field. Its owner then decides which keys are unknown. */
  private borrow(visit: Visit, tracker: Tracker): unknown {
    const { accounted } = tracker;
    (visit.borrowers ??= []).push(this.node);
    tracker.accounted = { object: visit.object, covers: () => true };
    const value = this.node.convert(visit.object, tracker);
    tracker.accounted = accounted;
    return value;
  }

  private readerFor(origin: Origin, route: Route | undefined, exact: boolean): Reader {
    const { collects } = this.node;
    switch (origin.kind) {
      case 'path':
        return ({ found }, tracker) => travel(route!, found, tracker, collects);
      case 'envelope': {
        const tree = new PathTree(exact);
        const inEnvelope = tree.add(origin.steps);
        const starred = 'starred' in origin;
        return (_, tracker) => readEnvelope(tree, inEnvelope, starred, tracker, collects);
      }
      case 'self':
        return ({ object }) => object;
      case 'expanded':
        return ({ expanded }) => expanded;
      case 'otherKey':
      case 'otherValue':
        return (visit, tracker) => readOther(visit, tracker, origin.kind === 'otherKey');
      case 'dropKey':
        return (_, tracker) => tracker.around.dropKey;
      case 'recordKey':
        return (_, tracker) => tracker.around.place.key;
      default: {
        const { kind } = origin;
        return (_, tracker) => tracker.around.place[kind];
      }
    }
  }
}

/** A field that is read on its own, such as a union's tag. */
export class LoneField {
  private readonly tree = new PathTree();
  private readonly field: Field;
  readonly step: FieldKey;

  constructor(name: string, node: Node) {
    this.field = new Field(name, node, this.tree);
    this.step = this.field.step;
  }

  /** Whether one of its paths starts with this key. */
  reads(key: string): boolean {
    return this.tree.index.knows(key);
  }

  read(object: RawObject, tracker: Tracker): unknown {
    const found = this.tree.index.match(object);
    return this.field.read(
      { object, found, unmatched: undefined, expanded: true, borrowers: undefined },
      tracker,
    );
  }
}

function readEnvelope(
  tree: PathTree,
  route: Route,
  starred: boolean,
  tracker: Tracker,
  collects: () => boolean,
): ReturnType<Reader> {
  const { value, problem } = tracker.around.envelope(starred);
  const raw =
    value instanceof RawObject ? travel(route, tree.index.match(value), tracker, collects) : undefined;
  // In a damaged envelope, a field that was not found may have been lost.
  return raw === undefined && problem
    ? tracker.fail('envelope', `The envelope cannot be read. ${problem}`)
    : raw;
}

function readOther(visit: Visit, tracker: Tracker, wantKey: boolean): ReturnType<Reader> {
  const { object, unmatched = [] } = visit;
  const others = unmatched.filter((i) => !isAccounted(object, object.keys[i]!, tracker));
  (visit.borrowers ??= []).push({ claims: () => true });
  if (others.length > 1) {
    return tracker.fail(
      'ambiguous',
      `Expected one key beside the declared ones, found ${quoteAll(others.map((i) => object.keys[i]!))}.`,
    );
  }
  return others.length === 0 ? undefined : (wantKey ? object.keys : object.values)[others[0]!];
}

/** Whether a key is spoken for by the format, or by an enclosing converter. */
export function isAccounted(object: RawObject, key: string, { accounted, rules }: Tracker): boolean {
  return (accounted?.object === object && accounted.covers(key)) || (rules.isMarkup?.(key) ?? false);
}
