import { failed, type Fail } from '../core/fail.js';
import type { Tracker } from '../core/tracker.js';
import { quote, type Raw } from '../json/raw.js';
import { wallSeconds, type Written, type ZoneName } from './civil.js';
import { zoneInData, type Zone } from './zone.js';

/** What a converter knows of zones. */
export interface Zones {
  /** Its abbreviations, in upper case; undefined if it has no such option. */
  readonly names: ReadonlyMap<string, Zone> | undefined;
  /** The zone of times that name none. */
  local(tracker: Tracker): Zone | undefined | Fail;
}

/** The hours east of UTC at which others use RFC 2822's names: China, Australia, the Philippines, Pakistan, Malaysia, Myanmar. */
const OTHER_MEANINGS: Record<string, number[]> = {
  C: [8, 9, 9.5, 10.5],
  E: [10, 11],
  M: [6.5, 8],
  P: [5, 8, 9],
};

/** The seconds since 1970 of a time that is on the calendar. */
export function instantOf(written: Written, zones: Zones, raw: Raw, tracker: Tracker): number | Fail {
  const wall = wallSeconds(written);
  const { offset, zoneName } = written;
  if (offset !== undefined) return wall - offset;
  if (zoneName) return inNamedZone(wall, zoneName, zones, raw, tracker);
  const zone = zones.local(tracker);
  if (failed(zone)) return zone;
  if (zone) return inZone(wall, zone, raw, tracker);
  return tracker.unexpected(
    'ambiguous',
    'a time with its zone',
    raw,
    "Set the `zone` option, such as 'UTC' or 'Europe/Berlin', or `zoneFrom` if a field beside it names the zone.",
  );
}

function inNamedZone(wall: number, name: ZoneName, zones: Zones, raw: Raw, tracker: Tracker): number | Fail {
  const { text, presumed } = name;
  const ambiguous = (hint: string): Fail =>
    tracker.unexpected('ambiguous', 'a time whose zone is certain', raw, hint);
  const remedy = `Give its offset in ${zones.names ? 'the' : "c.timestamp()'s"} \`zoneNames\` option.`;
  const named =
    zones.names?.get(text.toUpperCase()) ?? (presumed === undefined ? zoneInData(text) : undefined);
  if (named) return inZone(wall, named, raw, tracker);
  if (presumed === undefined) return ambiguous(`${quote(text)} can mean more than one zone. ${remedy}`);

  const local = zones.local(tracker);
  if (failed(local)) return local;
  const hours = local ? local.offsetAt(wall - presumed) / 3600 : 0;
  if (presumed === 0 && hours !== 0)
    return ambiguous(
      `It says ${text}, but the zone is ${local!.name}. In \`formats\`, write X for '${text}'.`,
    );
  const initial = text[0]!.toUpperCase();
  if (OTHER_MEANINGS[initial]?.includes(hours) || (initial === 'C' && /Havana|Cuba/i.test(local?.name ?? '')))
    return ambiguous(`${text} means one thing in North America, and another in ${local!.name}. ${remedy}`);
  return wall - presumed;
}

function inZone(wall: number, zone: Zone, raw: Raw, tracker: Tracker): number | Fail {
  const instants = zone.instantsAt(wall);
  if (instants.length === 1) return instants[0]!;
  return instants.length === 0
    ? tracker.unexpected('value', 'a timestamp', raw, `The clocks in ${zone.name} skipped that time.`)
    : tracker.unexpected(
        'ambiguous',
        'a timestamp',
        raw,
        `The clocks in ${zone.name} showed that time twice, so it needs an offset.`,
      );
}
