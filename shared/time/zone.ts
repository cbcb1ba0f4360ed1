import { refuse } from '../option-checks.js';
import { DAY } from './civil.js';
import { offsetIn } from './spellings.js';

const MOST_DAYS = 4096;
const MOST_ZONES = 1000;

/** A time zone, or a fixed offset. */
export class Zone {
  /** Asking Intl is slow, so each day remembers the offsets in force around it. */
  private readonly offsetsByDay = new Map<number, number[]>();

  constructor(
    readonly name: string,
    private readonly ask: (instant: number) => number,
  ) {}

  /** Seconds east of UTC. */
  offsetAt(instant: number): number {
    const offsets = this.offsetsAround(instant);
    return offsets.length === 1 ? offsets[0]! : this.ask(instant);
  }

  /** The instants at which its clocks showed these seconds: none, one or two. */
  instantsAt(wall: number): number[] {
    const offsets = this.offsetsAround(wall);
    if (offsets.length === 1) return [wall - offsets[0]!];
    return offsets.filter((offset) => this.ask(wall - offset) === offset).map((offset) => wall - offset);
  }

  private offsetsAround(seconds: number): number[] {
    const day = Math.floor(seconds / DAY);
    let offsets = this.offsetsByDay.get(day);
    if (!offsets) {
      if (this.offsetsByDay.size >= MOST_DAYS) this.offsetsByDay.clear();
      offsets = [...new Set([-1, 0, 1, 2].map((shift) => this.ask((day + shift) * DAY)))];
      this.offsetsByDay.set(day, offsets);
    }
    return offsets;
  }
}

/** Null for a name that is no zone. */
const zones = new Map<string, Zone | null>();

function zoneNamed(name: string): Zone | undefined {
  if (!zones.has(name)) {
    if (zones.size >= MOST_ZONES) zones.clear();
    zones.set(name, makeZone(name) ?? null);
  }
  return zones.get(name) ?? undefined;
}

function makeZone(name: string): Zone | undefined {
  const fixed = offsetIn(name);
  if (fixed !== undefined) return Math.abs(fixed) < DAY ? new Zone(name, () => fixed) : undefined;
  let clock: Intl.DateTimeFormat;
  try {
    clock = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
  } catch {
    return undefined;
  }
  return new Zone(name, (instant) => {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([+−-])(\d\d):(\d\d)(?::(\d\d))?/.exec(clock.format(instant * 1000)) ?? [];
    const size = 3600 * +hours + 60 * +minutes + +seconds;
    return sign === '+' ? size : 0 - size;
  });
}

/** Intl takes these, but not for the place that most people mean: `BST` is Bangladesh, and `AST` Alaska. */
const MISLEADING = /^(?:ART|AST|BST|ECT|NST|SST)$/i;

/** The zone that a converter's option names. */
export function declaredZone(where: string, name: string): Zone {
  return (
    (MISLEADING.test(name) ? undefined : zoneNamed(name)) ??
    refuse(where, `"${name}" is not a known time zone. Use an IANA name such as "Europe/Berlin", or "UTC".`)
  );
}

/** The zone that data names, by an IANA name or an offset. An abbreviation can mean several, so it is none. */
export function zoneInData(name: string): Zone | undefined {
  return name.length > 64 || (/^[a-z]{1,4}$/i.test(name) && offsetIn(name) === undefined)
    ? undefined
    : zoneNamed(name);
}
