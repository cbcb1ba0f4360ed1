// The Gregorian calendar by arithmetic, for the years 0 to 9999, since `Date` takes several times as long.
// Years start on 1 March here, which puts the leap day last, and count from -400, which keeps them positive.

const FIRST_YEAR = -400;
const DAYS_BEFORE_1970 = 865_565;

function daysBeforeYear(years: number): number {
  return 365 * years + (years >> 2) - ((years / 100) | 0) + ((years / 400) | 0);
}

/** From March on, every five months have 153 days. */
function daysBeforeMonth(months: number): number {
  return ((153 * months + 2) / 5) | 0;
}

export function daysSince1970(year: number, month: number, day: number): number {
  const years = year - FIRST_YEAR - (month < 3 ? 1 : 0);
  return daysBeforeYear(years) + daysBeforeMonth((month + 9) % 12) + day - 1 - DAYS_BEFORE_1970;
}

export function dateAfter1970(days: number): { year: number; month: number; day: number } {
  const count = (days + DAYS_BEFORE_1970) | 0;
  // A year starts within two days of where years of average length would put it.
  let years = ((count + 2) / 365.2425) | 0;
  if (daysBeforeYear(years) > count) years--;
  const dayOfYear = count - daysBeforeYear(years);
  const months = ((5 * dayOfYear + 2) / 153) | 0;
  return {
    year: years + FIRST_YEAR + (months < 10 ? 0 : 1),
    month: ((months + 2) % 12) + 1,
    day: dayOfYear - daysBeforeMonth(months) + 1,
  };
}
