import { RawObject, type Raw } from '../json/raw.js';
import { positionOf } from '../path.js';

/** Anything narrower is quicker to copy than to look up. */
const WIDE = 32;

type Container = RawObject | Raw[];

/** A copy of a container, in which the member at `at` is there to be replaced. */
interface Slot {
  key: string;
  at: number;
  copy: Container;
}

/** Puts one value inside another. A result holds only until the next call with the same `outer`. */
export class Grafter {
  /** A wide ancestor is copied once, however many items go through it. */
  private readonly slots = new WeakMap<Container, Slot>();

  /** A copy of `outer` with `inner` at these keys. Where damage has lost the way there, it is made again. */
  graft(outer: Raw | undefined, keys: readonly string[], inner: Raw, level = 0): Raw {
    const key = keys[level];
    if (key === undefined) return inner;
    if (!(outer instanceof RawObject) && !Array.isArray(outer))
      return new RawObject([key], [this.graft(undefined, keys, inner, level + 1)]);
    const { at, copy } = this.slotIn(outer, key);
    membersOf(copy)[at] = this.graft(membersOf(outer)[at], keys, inner, level + 1);
    return copy;
  }

  private slotIn(outer: Container, key: string): Slot {
    if (membersOf(outer).length < WIDE) return newSlot(outer, key);
    if (this.slots.get(outer)?.key !== key) this.slots.set(outer, newSlot(outer, key));
    return this.slots.get(outer)!;
  }
}

function membersOf(container: Container): Raw[] {
  return Array.isArray(container) ? container : container.values;
}

function newSlot(outer: Container, key: string): Slot {
  if (Array.isArray(outer)) {
    const at = positionOf(key) ?? Infinity;
    return at < outer.length
      ? { key, at, copy: outer.slice() }
      : { key, at: 0, copy: new RawObject([key], []) };
  }
  const { keys, values } = outer;
  const at = keys.lastIndexOf(key);
  return at < 0
    ? { key, at: keys.length, copy: new RawObject([...keys, key], values.slice()) }
    : { key, at, copy: new RawObject(keys, values.slice()) };
}
