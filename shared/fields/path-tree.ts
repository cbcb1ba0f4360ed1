import { embedded, embeddedList } from '../core/embedded.js';
import { FAIL, failed, type Fail } from '../core/fail.js';
import type { Member } from '../core/reading.js';
import { settleAny, settleCollection, settleObject } from '../core/settle.js';
import type { Steps } from '../core/sources.js';
import type { Tracker } from '../core/tracker.js';
import { isNumbered, isScalar, quote, RawObject, type Raw } from '../json/raw.js';
import { positionOf } from '../path.js';
import { KeyIndex, Matches, type Found } from './key-index.js';
import type { Trail } from './trail.js';

/** A path met a value that it cannot enter. That is an issue only if no other source is present. */
export class Blocked {
  constructor(
    readonly expected: string,
    readonly value: Raw,
    /** The value as it stood there. */
    readonly written: Raw,
  ) {}
}

type Reached = Found | Blocked | Fail;
type Move = (value: Raw, tracker: Tracker, trail: Trail | undefined) => Reached;

/** A path's first key, and the way on from what is there. */
export interface Route {
  readonly index: KeyIndex;
  readonly slot: number;
  /** How to get from that key's value to the next, and the route from there. */
  readonly next: { readonly move: Move; readonly route: Route; readonly byKey: boolean } | undefined;
}

/** All the paths that are read from one object. A key that one of them names exactly is no loose match for another. */
export class PathTree {
  readonly index: KeyIndex;
  private readonly below: (PathTree | undefined)[] = [];

  constructor(exact = false) {
    this.index = new KeyIndex(exact);
  }

  add([first, ...rest]: Steps): Route {
    const { index } = this;
    const slot = index.slot(first!.kind === 'key' ? first!.key : '');
    const [step] = rest;
    if (!step) return { index, slot, next: undefined };
    const position = step.kind === 'key' ? positionOf(step.key) : undefined;
    const byKey = step.kind === 'key' && position === undefined;
    const tree = byKey ? (this.below[slot] ??= new PathTree(index.exact)) : new PathTree(index.exact);
    const route = tree.add(rest);
    const move =
      step.kind === 'match'
        ? selector(step.where, step.equals, index.exact)
        : position === undefined
          ? member(route, step.key)
          : item(route, step.key, position);
    return { index, slot, next: { move, route, byKey } };
  }
}

/** The value at the end of a route, given what its object holds. */
export function travel(
  route: Route,
  found: readonly Found[],
  tracker: Tracker,
  collect: () => boolean,
  trail?: Trail,
): Raw | undefined | Blocked | Fail {
  let value: Reached = found[route.slot];
  trail?.toKey(route.index.names[route.slot]!, value);
  for (let { next } = route; next; next = next.route.next) {
    if (value instanceof Matches) value = value.value(tracker, false);
    if (value === undefined || value === FAIL || value instanceof Blocked) break;
    value = next.move(value, tracker, trail);
  }
  trail?.stop(value instanceof Blocked ? 'spare' : value === FAIL ? 'passed' : undefined);
  return value instanceof Matches ? value.value(tracker, collect()) : value;
}

function member({ index, slot }: Route, key: string): Move {
  return (written, tracker, trail) => {
    const value = settleObject(written, tracker);
    if (value === undefined || failed(value)) return value;
    if (!(value instanceof RawObject)) return new Blocked(`an object with ${quote(key)}`, value, written);
    const found = index.match(value)[slot];
    trail?.into(value).toKey(key, found);
    return found;
  };
}

/** A bare value is a list of one. The trail stays on either, since another path may take the list for its item. */
function item({ index, slot }: Route, key: string, position: number): Move {
  return (written, tracker, trail) => {
    const settled = settleCollection(written, tracker);
    const value = typeof settled === 'string' ? embeddedList(settled, tracker) : settled;
    if (value === undefined || failed(value)) return value;
    if (value instanceof RawObject) {
      const found = index.match(value)[slot];
      const numbered = isNumbered(value);
      if (found === undefined && !numbered) return position === 0 ? value : void trail?.stop('spare');
      trail?.into(value).toKey(key, found);
      if (numbered) trail?.toItems(found === undefined ? [] : [key]);
      return found;
    }
    const items = Array.isArray(value) ? value : [value];
    if (position >= items.length) trail?.stop('spare');
    else if (items.length > 1) trail?.into(items).toItems([position]);
    return items[position];
  };
}

function selector(where: string, equals: string, exact: boolean): Move {
  const index = new KeyIndex(exact);
  const slot = index.slot(where);
  const hasLabel = (found: Found): boolean =>
    found instanceof Matches
      ? found.values.some(hasLabel)
      : found !== undefined && found !== null && isScalar(found) && String(found) === equals;

  return (written, tracker, trail) => {
    const settled = settleCollection(written, tracker);
    const value = typeof settled === 'string' ? embedded(settled, '[{', tracker) : settled;
    if (value === undefined || failed(value)) return value;
    if (value === null || isScalar(value)) return new Blocked(`objects with ${quote(where)}`, value, written);
    const chosen: RawObject[] = [];
    const places: Member[] = [];
    const candidates = value instanceof RawObject ? [value, ...value.values] : value;
    for (let i = 0; i < candidates.length; i++) {
      const candidate = settleAny(candidates[i]!, tracker);
      if (failed(candidate)) return FAIL;
      if (!(candidate instanceof RawObject) || !hasLabel(index.match(candidate)[slot])) continue;
      chosen.push(candidate);
      if (value instanceof RawObject ? i > 0 : value.length > 1)
        places.push(value instanceof RawObject ? value.keys[i - 1]! : i);
    }
    const [first] = chosen;
    if (!first) return void trail?.stop('spare');
    if (places.length > 0) trail?.into(value).toItems(places);
    const label = index.match(first)[slot];
    // Two labels leave it open which the item has.
    if (label instanceof Matches && label.values.length > 1 && failed(label.value(tracker, false)))
      return FAIL;
    trail?.glance(first, where, label);
    if (chosen.length === 1) return first;
    return new Matches(
      chosen.map(() => `${where}=${equals}`),
      chosen,
      false,
    );
  };
}
