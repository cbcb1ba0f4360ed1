import { ownCopy } from '../json/strings.js';
import { extendPath } from '../path.js';

/** The ways in which a value can differ from its declared form and still be taken. */
export type Coercion =
  | 'from_text'
  | 'from_number'
  | 'from_boolean'
  | 'respelled'
  | 'rounded'
  | 'blank'
  | 'null_stand_in'
  | 'empty_list'
  | 'default'
  | 'caught'
  | 'unwrapped'
  | 'wrapped'
  | 'split'
  | 'numbered_keys'
  | 'from_list'
  | 'embedded_json'
  | 'shorthand'
  | 'key_spelling'
  | 'repeated_key'
  | 'reference';

/** A key that is data rather than a declared name. Counts fold all such keys into `*`. */
export class MapKey {
  constructor(readonly key: string) {}
}

/** A declared field. It remembers where it was counted last, which is nearly always where it is counted next. */
export class FieldKey {
  above: Branch | undefined;
  branch: Branch | undefined;

  constructor(
    readonly key: string,
    readonly field: {
      /** Whether its value may be, or hold, one that the feed redacts. */
      isSecret(): boolean;
      /** Whether another field reads this key of its value. */
      leavesToOthers(key: string): boolean;
    },
  ) {}
}

export type PathStep = string | number | FieldKey | MapKey;

/** The most paths that a count keeps apart; the rest go under `OTHER_PATHS`. */
export const MOST_PATHS = 200;
export const OTHER_PATHS = '(other)';
const LONGEST_PATH = 300;
const MOST_BRANCHES = 10 * MOST_PATHS;

interface Counter {
  /** `unknown` counts a field that nothing reads. */
  readonly kind: Coercion | 'unknown';
  count: number;
}

class Branch {
  readonly fields = new Map<string, Branch>();
  items: Branch | undefined;
  members: Branch | undefined;
  readonly coercions: Counter[] = [];
  readonly unknown: Counter = { kind: 'unknown', count: 0 };

  constructor(readonly path: string) {}
}

/** Counts by folded path. It is a tree, so that counting builds no strings. */
export class Counters {
  private readonly root = new Branch('');
  private readonly overflow = new Branch(OTHER_PATHS);
  readonly branches = [this.root, this.overflow];

  /** The counters that the current record has raised, up to `raisedCount`. */
  private readonly raised: Counter[] = [];
  private raisedCount = 0;

  coerced(path: readonly PathStep[], kind: Coercion): void {
    const { coercions } = this.branchAt(path);
    let i = 0;
    while (i < coercions.length && coercions[i]!.kind !== kind) i++;
    if (i === coercions.length) coercions.push({ kind, count: 0 });
    this.raise(coercions[i]!);
  }

  unknownField(path: readonly PathStep[]): void {
    this.raise(this.branchAt(path, true).unknown);
  }

  nextRecord(): void {
    this.raisedCount = 0;
  }

  /** Takes back the current record's counts. A rejected record counts when a replay makes it clean. */
  forgetRecord(): void {
    this.forgetSince(0);
  }

  /** A point in the current record that `forgetSince` can go back to. */
  get mark(): number {
    return this.raisedCount;
  }

  forgetSince(mark: number): void {
    while (this.raisedCount > mark) this.raised[--this.raisedCount]!.count--;
  }

  private raise(counter: Counter): void {
    counter.count++;
    this.raised[this.raisedCount++] = counter;
  }

  private branchAt(path: readonly PathStep[], unknown = false): Branch {
    let branch = this.root;
    for (let i = 0; i < path.length; i++) {
      const step = path[i]!;
      const next =
        typeof step === 'number'
          ? branch.items
          : step instanceof FieldKey && step.above === branch
            ? step.branch
            : undefined;
      branch = next ?? this.below(branch, step, unknown);
    }
    return branch;
  }

  private below(parent: Branch, step: PathStep, unknown: boolean): Branch {
    const key = typeof step === 'string' ? step : step instanceof FieldKey ? step.key : undefined;
    const branch =
      (key !== undefined ? parent.fields.get(key) : step instanceof MapKey ? parent.members : undefined) ??
      this.grow(parent, key ?? step, unknown);
    if (step instanceof FieldKey && branch !== this.overflow) {
      step.above = parent;
      step.branch = branch;
    }
    return branch;
  }

  private grow(parent: Branch, step: PathStep, unknown: boolean): Branch {
    const { path } = parent;
    // Unknown keys are endless, and must leave room for the declared ones.
    const isFull = this.branches.length >= MOST_BRANCHES / (unknown ? 2 : 1);
    if (isFull || parent === this.overflow || path.length > LONGEST_PATH) return this.overflow;
    let branch: Branch;
    if (typeof step === 'string') {
      const key = ownCopy(step);
      parent.fields.set(key, (branch = new Branch(extendPath(path, key))));
    } else if (typeof step === 'number') {
      branch = parent.items = new Branch(`${path}[]`);
    } else {
      branch = parent.members = new Branch(path ? `${path}.*` : '*');
    }
    this.branches.push(branch);
    return branch;
  }
}
