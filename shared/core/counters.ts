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

export type PathStep = string | number | MapKey;

/** The most paths that a count keeps apart; the rest go under `OTHER_PATHS`. */
export const MOST_PATHS = 200;
export const OTHER_PATHS = '(other)';
const LONGEST_PATH = 300;
const MOST_BRANCHES = 10 * MOST_PATHS;

interface Counter {
  count: number;
}

/** A map that remembers its latest hit, since the same path or kind mostly comes again. */
class RecentMap<V> extends Map<string, V> {
  private key: string | undefined;
  private value: V | undefined;

  find(key: string): V | undefined {
    if (key !== this.key || this.value === undefined) this.value = this.get((this.key = key));
    return this.value;
  }
}

class Branch {
  readonly fields = new RecentMap<Branch>();
  items: Branch | undefined;
  members: Branch | undefined;
  readonly coercions = new RecentMap<Counter>();
  readonly unknown: Counter = { count: 0 };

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
    let counter = coercions.find(kind);
    if (!counter) coercions.set(kind, (counter = { count: 0 }));
    this.raise(counter);
  }

  unknownField(path: readonly PathStep[]): void {
    this.raise(this.branchAt(path, true).unknown);
  }

  nextRecord(): void {
    this.raisedCount = 0;
  }

  /** Takes back the current record's counts. A rejected record counts when a replay makes it clean. */
  forgetRecord(): void {
    while (this.raisedCount > 0) this.raised[--this.raisedCount]!.count--;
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
        typeof step === 'string'
          ? branch.fields.find(step)
          : typeof step === 'number'
            ? branch.items
            : branch.members;
      if (next) {
        branch = next;
      } else {
        // Unknown keys are endless, and must leave room for the declared ones.
        if (this.branches.length >= MOST_BRANCHES / (unknown ? 2 : 1) || branch.path.length > LONGEST_PATH)
          return this.overflow;
        branch = this.grow(branch, step);
      }
    }
    return branch;
  }

  private grow(parent: Branch, step: PathStep): Branch {
    const { path } = parent;
    const branch = new Branch(
      typeof step === 'string'
        ? extendPath(path, step)
        : typeof step === 'number'
          ? `${path}[]`
          : path
            ? `${path}.*`
            : '*',
    );
    if (typeof step === 'string') parent.fields.set(step, branch);
    else if (typeof step === 'number') parent.items = branch;
    else parent.members = branch;
    this.branches.push(branch);
    return branch;
  }
}
