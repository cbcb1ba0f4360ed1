import { tzOffset } from '@date-fns/tz/tzOffset';
import { refuse } from '../option-checks.js';
import { DAY } from './civil.js';

const MOST_DAYS = 4096;

/** Gives a function from a wall clock's seconds to the instants at which the zone's clocks showed them: none, one or two. */
export function zoneReader(where: string, zone: string): (wall: number) => number[] {
  try {
    new Intl.DateTimeFormat('en-US', { timeZone: zone });
  } catch {
    refuse(where, `"${zone}" is not a known time zone. Use an IANA name such as "Europe/Berlin", or "UTC".`);
  }
  const offsetAt = (seconds: number): number => Math.round(tzOffset(zone, new Date(seconds * 1000)) * 60);
  // Asking Intl is slow, so each day remembers the offsets in force around it.
  const offsetsByDay = new Map<number, number[]>();
  return (wall) => {
    const day = Math.floor(wall / DAY);
    let offsets = offsetsByDay.get(day);
    if (!offsets) {
      if (offsetsByDay.size >= MOST_DAYS) offsetsByDay.clear();
      offsetsByDay.set(
        day,
        (offsets = [...new Set([-1, 0, 1, 2].map((shift) => offsetAt((day + shift) * DAY)))]),
      );
    }
    if (offsets.length === 1) return [wall - offsets[0]!];
    return offsets.filter((offset) => offsetAt(wall - offset) === offset).map((offset) => wall - offset);
  };
}
