import type { Fail } from '../core/fail.js';
import { makeNode } from '../core/node.js';
import { settleScalar } from '../core/settle.js';
import type { Origin } from '../core/sources.js';
import type { Tracker } from '../core/tracker.js';
import { LoneField } from '../fields/field.js';
import { zoneInData, type Zone } from './zone.js';

/** Finds the zone named at a path of the object being converted, if there is a value there. */
export function siblingZone(
  path: string,
  origins: readonly Origin[],
  names: ReadonlyMap<string, Zone>,
): { field: LoneField; read(tracker: Tracker): Zone | undefined | Fail } {
  const expected = `the name of a time zone in "${path}"`;
  const field = new LoneField(
    path,
    makeNode({
      expected,
      origins,
      settle: settleScalar,
      convert: (raw, tracker) =>
        (typeof raw === 'string' && (names.get(raw.trim().toUpperCase()) ?? zoneInData(raw.trim()))) ||
        tracker.unexpected(
          'value',
          expected,
          raw,
          'It takes an IANA name such as "Europe/Berlin", an offset such as "+01:00", or a name in `zoneNames`.',
        ),
      absent: () => undefined,
      schema: () => ({}),
    }),
  );
  return {
    field,
    read: (tracker) => (tracker.parent && field.read(tracker.parent, tracker)) as Zone | undefined | Fail,
  };
}
