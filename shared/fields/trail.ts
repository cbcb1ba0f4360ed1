import { Reading, type Mark, type Member } from '../core/reading.js';
import type { Raw, RawObject } from '../json/raw.js';
import { looseKey, Matches, type Found } from './key-index.js';

/** Marks the way that one path takes through an object. It stands on the member that the path has reached. */
export class Trail {
  private members: readonly Member[] = [];
  private name: string | undefined;

  constructor(
    private reading: Reading,
    /** Whether the path leads to a redacted value. */
    private readonly secret: boolean,
    /** The mark for the end of the path. */
    private readonly outcome: 'read' | 'passed',
  ) {}

  /** Steps to what the current object holds for a name. */
  toKey(name: string, found: Found): this {
    if (this.secret) this.reading.hide(looseKey(name));
    this.members = keysOf(name, found);
    this.name = name;
    return this;
  }

  /** Enters the current member, which came to this object or list. */
  into(value: RawObject | Raw[]): this {
    const before = this.members.length > 0 ? this.reading.markOf(this.members[0]!) : undefined;
    const inner = before instanceof Reading ? before : new Reading(value, this.name);
    this.stop(inner);
    this.reading = inner;
    return this;
  }

  /** Steps to some items of the current collection. */
  toItems(members: readonly Member[]): void {
    this.reading.isCollection = true;
    this.members = members;
    this.name = undefined;
  }

  /** Marks a key of an item that the path looked at, without leaving the item. */
  glance(item: RawObject, name: string, found: Found): void {
    const { reading, members, name: own } = this;
    this.into(item);
    for (const key of keysOf(name, found)) this.reading.mark(key, 'read');
    Object.assign(this, { reading, members, name: own });
  }

  stop(mark: Mark = this.outcome): void {
    for (const member of this.members) this.reading.mark(member, mark);
    this.members = [];
  }
}

function keysOf(name: string, found: Found): readonly string[] {
  return found === undefined ? [] : found instanceof Matches ? found.keys : [name];
}
