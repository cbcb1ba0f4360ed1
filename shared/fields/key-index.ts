import type { Fail } from '../core/fail.js';
import type { Tracker } from '../core/tracker.js';
import { isScalar, quote, RawDictionary, sameRaw, type Raw, type RawObject } from '../json/raw.js';
import { hasRepeats } from '../json/repeats.js';
import { ownCopy } from '../json/strings.js';

/** A key without its case, `_`, `-` and spaces. */
export function looseKey(key: string): string {
  return key.replace(/[_\- ]/g, '').toLowerCase() || key;
}

/** What an object holds for one name, where that is not simply one value under exactly that key. */
export class Matches {
  constructor(
    readonly keys: string[],
    readonly values: Raw[],
    readonly loose: boolean,
  ) {}

  /** The one value that they come to. With `collect`, the values of a repeated key make a list. */
  value(tracker: Tracker, collect: boolean): Raw | Fail {
    const { keys, values } = this;
    const first = values[0]!;
    if (this.loose) tracker.coerced('key_spelling');
    if (values.length === 1) return first;
    const otherKey = keys.findIndex((key) => key !== keys[0]);
    if (otherKey < 0) tracker.coerced('repeated_key');
    if (collect && otherKey < 0 && values.some((value) => value !== null))
      return (tracker.repeated = { list: values.flat() as Raw[], values }).list;
    const other = values.findIndex((value) => !sameRaw(value, first));
    if (other < 0) return first;
    const both =
      isScalar(first) || first === null
        ? `: ${tracker.describe(first)} and ${tracker.describe(values[other]!)}`
        : '';
    return keys[other] === keys[0]
      ? tracker.fail(
          'duplicate_key',
          `The key ${quote(keys[0]!)} is repeated with different values${both}. Only a field that is a c.list() can take them all.`,
        )
      : tracker.fail(
          'ambiguous',
          `The keys ${quote(keys[0]!)} and ${quote(keys[other]!)} both match, with different values${both}. Name the right one with .from(). If they are different fields, give the object \`keys: 'exact'\`.`,
        );
  }
}

export type Found = Raw | Matches | undefined;

/** A slot for an exact match, the slots that a key matches loosely, or none. */
type Target = number | readonly number[];

/** How one list of keys matched, where no name matched twice. */
interface Placement {
  keys: readonly string[];
  /** Each slot's position among the keys, or -1; undefined where they are exactly the slots in order. */
  positions: number[] | undefined;
  /** By slot: the one key, where it matched loosely. */
  looseKeys: (string[] | undefined)[];
  unmatched: number[] | undefined;
  unread: number[] | undefined;
}

const NO_SLOTS: readonly number[] = [];
const MOST_PLACEMENTS = 32;
const MOST_REMEMBERED = 2000;
const LONGEST_REMEMBERED = 100;

/** Matches an object's keys to some wanted names: exactly first, then loosely. */
export class KeyIndex {
  readonly names: string[] = [];
  /** The keys that the latest `match` had no use for, by position. */
  unmatched: number[] | undefined;
  /** Those, and the keys whose slots are not `alwaysRead`. */
  unread: number[] | undefined;
  /** By slot: whether its whole value is read every time. */
  readonly alwaysRead: boolean[] = [];
  private readonly targets = new Map<string, Target>();
  private readonly looseSlots = new Map<string, number[]>();
  private empty: Found[] = [];
  private readonly placements: Placement[] = [];
  private nextPlacement = 0;

  /** With `exact`, no key matches loosely. */
  constructor(readonly exact = false) {}

  /** The slot of a wanted name, added if it is new. */
  slot(name: string): number {
    if (!this.names.includes(name)) {
      const slot = this.names.push(name) - 1;
      this.targets.set(name, slot);
      this.looseSlots.set(looseKey(name), [...(this.looseSlots.get(looseKey(name)) ?? []), slot]);
      this.empty = this.names.map(() => undefined);
    }
    return this.names.indexOf(name);
  }

  knows(key: string): boolean {
    const target = this.targetOf(key);
    return typeof target === 'number' || target.length > 0;
  }

  /** What the object holds for each slot. */
  match(object: RawObject): readonly Found[] {
    const { keys, values } = object;
    const { placements } = this;
    for (let i = 0; i < placements.length; i++) {
      if (placements[i]!.keys !== keys) continue;
      const placement = placements[i]!;
      this.unmatched = placement.unmatched;
      this.unread = placement.unread;
      return placement.positions ? place(values, placement.positions, placement.looseKeys) : values;
    }
    const found = this.matchKeys(object);
    this.unread = this.unreadAmong(keys, found);
    // A dictionary's keys will not come again, and would only be kept alive.
    if (object instanceof RawDictionary) return found;
    if (found.every((one) => !(one instanceof Matches) || one.values.length === 1))
      this.remember(keys, found);
    return found;
  }

  private remember(keys: readonly string[], found: Found[]): void {
    const looseKeys = found.map((one) => (one instanceof Matches ? one.keys : undefined));
    const inOrder = this.names.every((name, slot) => keys[slot] === name);
    this.placements[this.nextPlacement++ % MOST_PLACEMENTS] = {
      keys,
      positions: inOrder
        ? undefined
        : this.names.map((name, slot) => keys.indexOf(looseKeys[slot]?.[0] ?? name)),
      looseKeys,
      unmatched: this.unmatched,
      unread: this.unread,
    };
  }

  private unreadAmong(keys: readonly string[], found: Found[]): number[] | undefined {
    const { alwaysRead, names } = this;
    if (found.every((one, slot) => one === undefined || alwaysRead[slot])) return this.unmatched;
    const read = new Set(
      found.flatMap((one, slot) =>
        !alwaysRead[slot] ? [] : one instanceof Matches ? one.keys : names[slot]!,
      ),
    );
    const unread = [...keys.keys()].filter((i) => !read.has(keys[i]!));
    return unread.length > 0 ? unread : undefined;
  }

  private matchKeys({ keys, values }: RawObject): Found[] {
    const found = this.empty.slice();
    let others: number[] | undefined;
    const looseTargets = new Map<number, readonly number[]>();
    for (let i = 0; i < keys.length; i++) {
      const target = this.targetOf(keys[i]!);
      if (typeof target === 'number') {
        found[target] = found[target] === undefined ? values[i] : add(found[target], keys[i]!, values[i]!);
      } else {
        (others ??= []).push(i);
        if (target.length > 0) looseTargets.set(i, target);
      }
    }
    this.unmatched = undefined;
    if (!others) return found;
    for (const i of others) {
      let used = false;
      for (const slot of looseTargets.get(i) ?? NO_SLOTS) {
        const before = found[slot];
        if (before === undefined) found[slot] = new Matches([keys[i]!], [values[i]!], true);
        else if (before instanceof Matches && before.loose) add(before, keys[i]!, values[i]!);
        else continue;
        used = true;
      }
      if (!used) (this.unmatched ??= []).push(i);
    }
    return found;
  }

  private targetOf(key: string): Target {
    let target = this.targets.get(key);
    if (target === undefined) {
      if (this.exact) return NO_SLOTS;
      target = this.looseSlots.get(looseKey(key)) ?? NO_SLOTS;
      if (this.targets.size < MOST_REMEMBERED && key.length < LONGEST_REMEMBERED)
        this.targets.set(ownCopy(key), target);
    }
    return target;
  }
}

function place(values: Raw[], positions: number[], looseKeys: Placement['looseKeys']): Found[] {
  const found = new Array<Found>(positions.length);
  for (let slot = 0; slot < positions.length; slot++) {
    const at = positions[slot]!;
    const loose = looseKeys[slot];
    found[slot] = at < 0 ? undefined : loose ? new Matches(loose, [values[at]!], true) : values[at];
  }
  return found;
}

function add(before: Raw | Matches, key: string, value: Raw): Matches {
  if (!(before instanceof Matches)) return new Matches([key, key], [before, value], false);
  before.keys.push(key);
  before.values.push(value);
  return before;
}

/** An object's values by exact key, in order of first appearance. */
export function byKey({ keys, values }: RawObject): Map<string, Raw | Matches> {
  const members = new Map<string, Raw | Matches>();
  keys.forEach((key, i) => {
    const before = members.get(key);
    members.set(key, before === undefined ? values[i]! : add(before, key, values[i]!));
  });
  return members;
}

/** The same as two lists, which for most objects are their own. */
export function withoutRepeats(object: RawObject): { keys: readonly string[]; values: (Raw | Matches)[] } {
  if (!hasRepeats(object.keys)) return object;
  const members = byKey(object);
  return { keys: [...members.keys()], values: [...members.values()] };
}
