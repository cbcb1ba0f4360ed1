import { mergeTallies, type Tally } from '../../shared/engine/tally.js';
import { INLINE_PASS_ID, type Pass } from '../pass.js';

/** What became of some records: those of a part, of several parts or of a whole drop. */
export interface Outcome extends Tally {
  clean: number;
  rejected: number;
  deliveries: Record<string, number>;
  /** The keys of the files that hold the rejects, in the drop's order. */
  rejectFiles: string[];
}

/** A drop that came in its message has no other part. If all of it was published, its receipt says enough. */
export function needsNoMarker(pass: Pick<Pass, 'id'>, { rejected, skipped }: Outcome): boolean {
  return pass.id === INLINE_PASS_ID && rejected === 0 && !skipped;
}

export function mergeOutcomes(outcomes: readonly Outcome[]): Outcome {
  const deliveries = new Map<string, number>();
  for (const [name, count] of outcomes.flatMap((outcome) => Object.entries(outcome.deliveries))) {
    deliveries.set(name, (deliveries.get(name) ?? 0) + count);
  }
  return {
    clean: outcomes.reduce((sum, { clean }) => sum + clean, 0),
    rejected: outcomes.reduce((sum, { rejected }) => sum + rejected, 0),
    deliveries: Object.fromEntries(deliveries),
    rejectFiles: outcomes.flatMap(({ rejectFiles }) => rejectFiles),
    ...mergeTallies(outcomes),
  };
}
