import { MOST_PATHS, OTHER_PATHS, type Counters } from '../core/counters.js';

/** How a drop's clean records differed from their declared shape, by folded path: `lines[].qty`, `tags.*`. */
export interface Tally {
  coercions: Record<string, Record<string, number>>;
  unknownFields: Record<string, number>;
  /** How many records the feed's `skip` passed over, if any. They are not among those read. */
  skipped?: number;
}

export function tallyOf({ branches }: Counters): Tally {
  return mergeTallies(
    branches.map(({ path, coercions, unknown }) => {
      const kinds = coercions.flatMap(({ kind, count }) => (count > 0 ? [[kind, count] as const] : []));
      return {
        coercions: kinds.length > 0 ? { [path]: Object.fromEntries(kinds) } : {},
        unknownFields: unknown.count > 0 ? { [path]: unknown.count } : {},
      };
    }),
  );
}

/** Adds tallies up. Past the cap, the rarest paths are summed under `(other)`, so the totals stay exact. */
export function mergeTallies(tallies: Iterable<Tally>): Tally {
  const coercions = new Counts();
  const unknownFields = new Counts();
  let skipped = 0;
  for (const tally of tallies) {
    skipped += tally.skipped ?? 0;
    for (const [path, kinds] of Object.entries(tally.coercions)) coercions.add(path, Object.entries(kinds));
    for (const [path, count] of Object.entries(tally.unknownFields)) unknownFields.add(path, [['', count]]);
  }
  return {
    coercions: Object.fromEntries(
      coercions.capped().map(([path, kinds]) => [path, Object.fromEntries([...kinds].sort(byName))]),
    ),
    unknownFields: Object.fromEntries(unknownFields.capped().map(([path, kinds]) => [path, total(kinds)])),
    ...(skipped > 0 && { skipped }),
  };
}

type Kinds = Map<string, number>;

class Counts {
  private readonly byPath = new Map<string, Kinds>();

  add(path: string, counts: Iterable<[string, number]>): void {
    const kinds = this.byPath.get(path) ?? new Map<string, number>();
    for (const [kind, count] of counts) kinds.set(kind, (kinds.get(kind) ?? 0) + count);
    this.byPath.set(path, kinds);
  }

  capped(): [string, Kinds][] {
    const named = [...this.byPath]
      .filter(([path]) => path !== OTHER_PATHS)
      .sort((a, b) => total(b[1]) - total(a[1]) || byName(a, b));
    for (const [path, kinds] of named.slice(MOST_PATHS)) {
      this.byPath.delete(path);
      this.add(OTHER_PATHS, kinds);
    }
    return [...this.byPath].sort(byName);
  }
}

function total(kinds: Kinds): number {
  return [...kinds.values()].reduce((sum, count) => sum + count, 0);
}

function byName([a]: [string, unknown], [b]: [string, unknown]): number {
  return a < b ? -1 : 1;
}
