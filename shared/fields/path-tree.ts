import { FAIL, type Fail } from '../core/fail.js';
import { settleAny, settleCollection, settleObject } from '../core/settle.js';
import type { Steps } from '../core/sources.js';
import type { Tracker } from '../core/tracker.js';
import { describe, isNumbered, isScalar, quote, RawObject, type Raw } from '../json/raw.js';
import { positionOf } from '../path.js';
import { KeyIndex, Matches, type Found } from './key-index.js';

/** A path met a value that it cannot enter. That is an issue only if no other source is present. */
export class Blocked {
  constructor(readonly message: string) {}
}

type Reached = Found | Blocked | Fail;

/** A path's first slot, and the way on from what is there. */
export interface Route {
  slot: number;
  onward: ((value: Raw, tracker: Tracker) => Reached)[];
}

/** All the paths that are read from one object, so that it can tell which keys nobody reads. */
export class PathTree {
  readonly index: KeyIndex;
  /** By slot: the tree below it, or null where its whole value is read. */
  private readonly below: (PathTree | null | undefined)[] = [];
  hasBranches = false;

  constructor(exact = false) {
    this.index = new KeyIndex(exact);
  }

  add([first, ...rest]: Steps): Route {
    const slot = this.index.slot(first!.kind === 'key' ? first!.key : '');
    const [next] = rest;
    if (!next) {
      this.below[slot] = null;
      return { slot, onward: [] };
    }
    const whole = next.kind === 'match' || positionOf(next.key) !== undefined || this.below[slot] === null;
    const tree = (!whole && this.below[slot]) || new PathTree(this.index.exact);
    this.below[slot] = whole ? null : tree;
    this.hasBranches ||= !whole;
    const inner = tree.add(rest);
    const step =
      next.kind === 'match'
        ? selector(next.where, next.equals, this.index.exact)
        : entry(tree.index, inner.slot, next.key);
    return { slot, onward: [step, ...inner.onward] };
  }

  /** Visits the keys that no path reads inside the objects that paths only pass through. */
  forEachNestedUnknown(found: readonly Found[], visit: (keys: string[]) => void, above: string[] = []): void {
    this.below.forEach((tree, slot) => {
      const value = found[slot] instanceof Matches ? found[slot].values[0] : found[slot];
      if (!tree || !(value instanceof RawObject)) return;
      const path = [...above, this.index.names[slot]!];
      const inner = tree.index.match(value);
      for (const i of tree.index.unmatched ?? []) visit([...path, value.keys[i]!]);
      tree.forEachNestedUnknown(inner, visit, path);
    });
  }
}

/** The value at the end of a route, given what its object holds. */
export function travel(
  { slot, onward }: Route,
  found: readonly Found[],
  tracker: Tracker,
  collect: () => boolean,
): Raw | undefined | Blocked | Fail {
  let value: Reached = found[slot];
  for (let i = 0; i < onward.length; i++) {
    if (value instanceof Matches) value = value.value(tracker, false);
    if (value === undefined || value === FAIL || value instanceof Blocked) return value;
    value = onward[i]!(value, tracker);
  }
  return value instanceof Matches ? value.value(tracker, collect()) : value;
}

function entry(index: KeyIndex, slot: number, key: string): Route['onward'][number] {
  const position = positionOf(key);
  return (written, tracker) => {
    const value =
      position === undefined ? settleObject(written, tracker) : settleCollection(written, tracker);
    if (value === undefined || value === FAIL) return value;
    if (value instanceof RawObject) {
      const found = index.match(value)[slot];
      // A bare object is a list of one.
      return found === undefined && position === 0 && !isNumbered(value) ? value : found;
    }
    if (position === undefined)
      return new Blocked(`Expected an object with ${quote(key)}, found ${describe(value)}.`);
    return Array.isArray(value) ? value[position] : position === 0 ? value : undefined;
  };
}

function selector(where: string, equals: string, exact: boolean): Route['onward'][number] {
  const index = new KeyIndex(exact);
  const slot = index.slot(where);
  return (written, tracker) => {
    const value = settleCollection(written, tracker);
    if (value === undefined || value === FAIL) return value;
    if (isScalar(value))
      return new Blocked(`Expected objects with ${quote(where)}, found ${describe(value)}.`);
    const chosen: Raw[] = [];
    for (const candidate of value instanceof RawObject ? [value, ...value.values] : value!) {
      const member = settleAny(candidate, tracker);
      if (member === FAIL) return FAIL;
      if (!(member instanceof RawObject)) continue;
      const found = index.match(member)[slot];
      const labels = found instanceof Matches ? found.values : found === undefined ? [] : [found];
      if (labels.some((label) => label !== null && isScalar(label) && String(label) === equals))
        chosen.push(member);
    }
    return chosen.length > 1
      ? new Matches(
          chosen.map(() => `${where}=${equals}`),
          chosen,
          false,
        )
      : chosen[0];
  };
}
