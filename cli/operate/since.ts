const MINUTES: Record<string, number> = { m: 1, h: 60, d: 24 * 60 };
const AGO = /^(\d{1,6})([mhd])$/;
const INSTANT = /^(\d{4}-\d\d-\d\d)(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d))?$/;

/** The time that `--since` names. A time of day needs its zone: a guess could leave out hours of drops. */
export function parseSince(text: string, now: number): Date | undefined {
  const [, count, unit] = AGO.exec(text) ?? [];
  if (unit) return new Date(now - Number(count) * MINUTES[unit]! * 60_000);
  const [, day] = INSTANT.exec(text) ?? [];
  const time = new Date(text.replace(' ', 'T'));
  // `Date` takes February 30 for a day in March.
  return day && time.toJSON() && new Date(day).toJSON()?.startsWith(day) ? time : undefined;
}
