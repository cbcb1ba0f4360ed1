import type { Raw, RawObject } from '../json/raw.js';
import type { Tracker } from './tracker.js';

/**
 * What has become of a member. `read`: a converter has all of it. `passed`: a field names it, but took
 * an earlier source. `spare`: a path found nothing in it. A `Reading`: paths took parts of it.
 */
export type Mark = 'read' | 'passed' | 'spare' | Reading;

/** A key, or a position in a list. */
export type Member = string | number;

/** What has been read of one object or list, so that the rest can be counted, kept or rejected. */
export class Reading {
  /** Whether its members are items to choose among, and no fields. */
  isCollection = false;
  /** The loose spellings of the keys that lead to a redacted value. */
  secrets: Set<string> | undefined;
  /** The keys of which no part may be kept, since it is not known where in them a redacted value is. */
  sealed: Set<string> | undefined;
  private readonly marks = new Map<Member, Mark>();

  constructor(
    readonly value: RawObject | Raw[],
    /** Its key, as the feed spells it. */
    readonly name?: string,
  ) {}

  markOf(member: Member): Mark | undefined {
    return this.marks.get(member);
  }

  /** Of several marks for one member, the one that has read the most stands. */
  mark(member: Member, mark: Mark): void {
    const before = this.marks.get(member);
    if (before === undefined || rank(mark) > rank(before)) this.marks.set(member, mark);
  }

  hide(looseKey: string): void {
    (this.secrets ??= new Set()).add(looseKey);
  }
}

function rank(mark: Mark): number {
  return mark === 'read' ? 3 : typeof mark === 'object' ? 2 : mark === 'passed' ? 1 : 0;
}

/** A value that is read from an object by something other than its fields, such as a union's tag. */
export interface SideReader {
  /** Its key, where that is a plain one. */
  readonly key: string | undefined;
  /** Whether one of its paths starts with this key. */
  reads(key: string): boolean;
  markIn(reading: Reading, tracker: Tracker): void;
}

/** An object that a field hands on whole. Its owner judges the keys that nobody read. */
export interface Loan {
  readonly reading: Reading;
  /** Whether the borrower marked what it read. If not, it has read everything. */
  itemized: boolean;
}

/** What the converters around the current one have to do with the same object. */
export interface Enclosing {
  readonly object: RawObject;
  readonly tags: readonly SideReader[];
  readonly loan: Loan | undefined;
}
