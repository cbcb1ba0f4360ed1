import { SPOILT } from '../core/catching.js';
import { FieldKey } from '../core/counters.js';
import { FAIL, failed } from '../core/fail.js';
import { convertAbsent, redacts, type Node } from '../core/node.js';
import type { Loan, Reading, SideReader } from '../core/reading.js';
import type { Origin } from '../core/sources.js';
import type { Tracker } from '../core/tracker.js';
import { nothingHint } from '../json/nothing.js';
import { RawObject, type Raw } from '../json/raw.js';
import { looseKey, Matches } from './key-index.js';
import { missingHint, nearPath } from './near-keys.js';
import { Blocked, PathTree, travel, type Route } from './path-tree.js';
import { readerFor, type Reader } from './source-readers.js';
import { Trail } from './trail.js';
import { enclosingOf, readingOf, visitOf, type Visit } from './visit.js';

export function keyOrigin(key: string): Origin {
  return { kind: 'path', steps: [{ kind: 'key', key }] };
}

/** One declared field: where its value comes from, and what converts it. */
export class Field {
  /** By source: its route, where it is a path. */
  readonly routes: readonly (Route | undefined)[];
  /** The first plain key that it reads. */
  readonly key: string | undefined;
  /** The slot of its first source, where that is a plain key; else -1. */
  readonly firstSlot: number;
  readonly step: FieldKey;
  private readonly readers: Reader[];
  /** By source: the keys of its path. */
  private readonly paths: (string | undefined)[][];
  /** For a source such as `a.b`: the position of a later source `a`, which is the same value without its box; else -1. */
  private readonly unboxed: number[];
  private redacting: boolean | undefined;

  constructor(
    readonly name: string,
    readonly node: Node,
    tree: PathTree,
    readonly origins = node.origins ?? [keyOrigin(name)],
    /** All the fields of its object, once they are made. */
    private readonly neighbours: readonly Field[] = [],
  ) {
    this.routes = origins.map((origin) => (origin.kind === 'path' ? tree.add(origin.steps) : undefined));
    this.readers = this.routes.map((route, i): Reader => {
      if (!route)
        return readerFor(origins[i]!, tree.index.exact, node.collects, (key) =>
          neighbours.some((other) => other.hides(key)),
        );
      return (visit, tracker) =>
        travel(route, visit.found, tracker, node.collects, this.trail(route, visit, 'read'));
    });
    const paths = (this.paths = origins.map((origin) =>
      origin.kind === 'path' ? origin.steps.map((step) => (step.kind === 'key' ? step.key : undefined)) : [],
    ));
    this.unboxed = paths.map((path, i) =>
      paths.findIndex((later, j) => j > i && path.length > 1 && later.length === 1 && later[0] === path[0]),
    );
    this.key = paths.find((path) => path.length === 1)?.[0];
    this.firstSlot = paths[0]!.length === 1 ? this.routes[0]!.slot : -1;
    if (this.firstSlot >= 0) tree.index.alwaysRead[this.firstSlot] = true;
    this.step = new FieldKey(name, this);
  }

  /** Whether it would read a key that it does not name. */
  borrows(key: string): boolean {
    return this.origins.some(
      ({ kind }) =>
        kind === 'otherKey' || kind === 'otherValue' || (kind === 'self' && this.node.claims(key)),
    );
  }

  /** The loose spellings of the keys through which it reaches a redacted value. */
  secretKeys(): string[] {
    return this.redacts() ? this.firstKeys() : [];
  }

  isSecret(): boolean {
    const own = this.firstKeys();
    return (
      this.redacts() || this.neighbours.some((other) => other.secretKeys().some((key) => own.includes(key)))
    );
  }

  leavesToOthers(key: string): boolean {
    const leadsTo = (path: (string | undefined)[], own: (string | undefined)[]): boolean =>
      own.length > 0 && path[own.length] === key && own.every((step, i) => step === path[i]);
    return (
      this.origins.some(({ kind }) => kind === 'self') ||
      this.neighbours.some(({ paths }) => paths.some((path) => this.paths.some((own) => leadsTo(path, own))))
    );
  }

  /**
   * The clean value, `FAIL`, or undefined to leave the key out. The sources before `first` are known to
   * be absent, and `standIn` is what stood in one of them.
   */
  read(visit: Visit, tracker: Tracker, first = 0, standIn?: Raw): unknown {
    const { node } = this;
    let blocked: Blocked[] | undefined;
    let emptyBox = -1;
    for (let i = first; i < this.readers.length; i++) {
      const unboxed = this.unboxed[i]!;
      // A list that stands where its box might is the list itself, even if it has only one item.
      if (i === emptyBox || (unboxed >= 0 && node.collects() && this.isList(i, visit))) continue;
      const raw =
        node.catches() && this.routes[i]
          ? this.readOrSpoil(i, visit, tracker)
          : this.readers[i]!(visit, tracker);
      if (raw === SPOILT) return node.convert(raw, tracker);
      if (failed(raw)) return FAIL;
      if (raw instanceof Blocked) (blocked ??= []).push(raw);
      if (raw === undefined || raw instanceof Blocked) continue;
      const settled = node.settle(raw, tracker);
      if (failed(settled)) return FAIL;
      if (settled === visit.object && this.origins[i]!.kind === 'self') return this.borrow(visit, tracker);
      if (settled !== undefined) return node.convert(settled, tracker);
      standIn ??= raw;
      // What could not be entered has turned out to stand for nothing.
      blocked = blocked?.filter(({ written }) => written !== raw);
      if (unboxed >= 0) emptyBox = unboxed;
    }
    const obstacle = blocked?.[0];
    if (obstacle) {
      if (node.catches()) return node.convert(SPOILT, tracker);
      return tracker.unexpected(
        'type',
        obstacle.expected,
        obstacle.value,
        nothingHint(obstacle.value)?.replace('`nulls`', "the feed's `nulls`"),
      );
    }
    const hint =
      standIn === undefined &&
      this.neighbours.length > 0 &&
      node.required() &&
      missingHint(this, visit, tracker);
    return hint ? tracker.missing(node.expected, undefined, hint) : convertAbsent(node, standIn, tracker);
  }

  /** Marks what its later sources hold, which it may never have come to. */
  markLaterSources(visit: Visit, tracker: Tracker): void {
    for (let i = 1; i < this.routes.length; i++) this.markSource(i, visit, tracker, 'passed');
  }

  markSource(source: number, visit: Visit, tracker: Tracker, outcome: 'read' | 'passed'): void {
    const route = this.routes[source];
    const found = route && visit.found[route.slot];
    if (!route || found === undefined) return;
    const trail = this.trail(route, visit, outcome);
    if (!route.next) trail?.toKey(route.index.names[route.slot]!, found).stop();
    else if (trail) tracker.quietly(() => travel(route, visit.found, tracker, this.node.collects, trail));
  }

  private trail({ index, slot }: Route, visit: Visit, outcome: 'read' | 'passed'): Trail | undefined {
    if (index.alwaysRead[slot] || visit.found[slot] === undefined) return undefined;
    return new Trail(readingOf(visit), this.redacts(), outcome);
  }

  /** Whether it would reach a redacted value through this key, however that is spelt. */
  private hides(key: string): boolean {
    if (!this.redacts()) return false;
    const borrows = this.origins.some(({ kind }) => kind === 'self') && this.node.claims(key);
    return borrows || this.firstKeys().includes(looseKey(key));
  }

  private redacts(): boolean {
    return (this.redacting ??= redacts(this.node));
  }

  private firstKeys(): string[] {
    return this.paths.flatMap(([key]) => (key === undefined ? [] : looseKey(key)));
  }

  private readOrSpoil(source: number, visit: Visit, tracker: Tracker): ReturnType<Reader> {
    const raw = tracker.attempt(() => this.readers[source]!(visit, tracker));
    return failed(raw) ? SPOILT : raw;
  }

  private isList(source: number, { found }: Visit): boolean {
    const { slot, next } = this.routes[source]!;
    const value = found[slot];
    if (!(value instanceof Matches)) return Array.isArray(value);
    const isBox = (one: Raw): boolean =>
      one instanceof RawObject && next!.route.index.match(one)[next!.route.slot] !== undefined;
    return Array.isArray(value.values[0]) && !value.values.some(isBox);
  }

  /** Converts the object that holds the field. Its owner then decides which keys are unknown. */
  private borrow(visit: Visit, tracker: Tracker): unknown {
    const { object } = visit;
    const { enclosing } = tracker;
    const loan: Loan = { reading: readingOf(visit), itemized: false };
    tracker.enclosing = { object, tags: enclosingOf(object, tracker)?.tags ?? [], loan };
    const value = this.node.convert(object, tracker);
    tracker.enclosing = enclosing;
    const { reading, itemized } = loan;
    for (const key of object.keys) {
      if (itemized && !this.node.claims(key)) continue;
      // A key that it claims and has not read belongs to another case of a union, which may redact it.
      reading.mark(key, itemized ? 'passed' : 'read');
      if (this.redacts()) (reading.sealed ??= new Set()).add(key);
    }
    return value;
  }
}

/** A field that is read on its own, such as a union's tag. */
export class LoneField implements SideReader {
  readonly step: FieldKey;
  readonly key: string | undefined;
  private readonly tree = new PathTree();
  private readonly field: Field;

  constructor(name: string, node: Node) {
    this.field = new Field(name, node, this.tree);
    this.step = this.field.step;
    this.key = this.field.firstSlot < 0 ? undefined : this.field.key;
  }

  reads(key: string): boolean {
    return this.tree.index.knows(key);
  }

  read(object: RawObject, tracker: Tracker): unknown {
    return this.field.read(visitOf(object, this.tree.index, true), tracker);
  }

  /** The path of a key that may be a misspelling of its own. */
  nearPath(object: RawObject): string | undefined {
    return nearPath(this.field.routes[0]!, object, () => true);
  }

  markIn(reading: Reading, tracker: Tracker): void {
    const visit = visitOf(reading.value as RawObject, this.tree.index, true, reading);
    if (this.key !== undefined)
      return new Trail(reading, false, 'read').toKey(this.key, visit.found[0]).stop();
    // The second source of `a.b` is the one key that is spelt like it.
    const isNested = visit.found[0] !== undefined;
    this.field.markSource(0, visit, tracker, 'read');
    this.field.markSource(1, visit, tracker, isNested ? 'passed' : 'read');
  }
}
