import { groupBy } from '../../infer/shape/values.js';
import type { Diagnosis, Sighting } from '../diagnose.js';
import type { Change, Remedies } from './change.js';
import { newCases, newMembers } from './members.js';
import { shorthand, undeclaredFields } from './objects.js';
import { feedOptions } from './reading.js';
import { widerScalar } from './scalars.js';
import { absence, otherTypes } from './slots.js';

/** The next changes to try. What they uncover, such as a field inside a new case, comes in a later round. */
export async function propose(
  { feeds, sightings }: Diagnosis,
  isRuledOut: (change: Change) => boolean,
): Promise<Change[]> {
  const first = (remedies: Remedies): Change[] =>
    remedies.filter((change) => !isRuledOut(change)).slice(0, 1);
  // How the text is read decides what the converters see, so that is settled before them.
  for (const findings of feeds) {
    const [change] = (await feedOptions(findings)).flatMap(first);
    if (change) return [change];
  }

  const changes: Change[] = [];
  const mended = new Set<unknown>();
  // One call may serve several slots, through a constant or a function of the user's.
  for (const [node, all] of groupBy(sightings, ({ slot }) => slot.calls[0]?.node)) {
    if (!node || !all.some(hasTrouble)) continue;
    const head = all[0]!.slot.calls[0]!;
    const wider = (
      head.name === 'object'
        ? [shorthand(head, all)]
        : head.name === 'tagged'
          ? newCases(head, all)
          : head.name === 'enum'
            ? newMembers(head, all)
            : []
    ).flatMap(first);
    if (wider.length === 0) wider.push(...first(widerScalar(head, all)));
    if (wider.length > 0) mended.add(node);
    // Two edits of one call could both add its options.
    changes.push(
      ...(wider.length > 0 || head.name !== 'object' ? wider : undeclaredFields(head, all).flatMap(first)),
    );
  }
  for (const [node, all] of groupBy(sightings, ({ slot }) => slot.node)) {
    if (!node || !all.some(hasTrouble)) continue;
    const { slot } = all[0]!;
    const wrapped = mended.has(slot.calls[0]?.node) ? [] : first(otherTypes(slot, all));
    changes.push(...(wrapped.length > 0 ? wrapped : first(absence(slot, all))));
  }
  return changes;
}

function hasTrouble({ faults, unknown }: Sighting): boolean {
  return faults !== undefined || unknown !== undefined;
}
