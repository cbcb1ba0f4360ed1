import type { Raw } from '../../../shared/json/raw.js';
import { options, Plan } from './plan.js';
import { groupBy, isStandIn } from './values.js';

/** Gives a plan back if it takes the values faithfully. */
export type Fitting = (plan: Plan) => Plan | undefined;

/** Counts for later times than this are more likely something else, such as `yyMMddHHmm`. */
const LAST_LIKELY_SECOND = 2.2e9;

/** For numerals under a key that suggests a time. */
export function epochPlan(texts: string[], fitting: Fitting): Plan | undefined {
  const likely = texts.every((text) => Number(text.slice(0, 10)) < LAST_LIKELY_SECOND);
  return likely
    ? fitting(Plan.of('timestamp').noting('counts since 1970, going by the name and size'))
    : undefined;
}

/** What such numerals may be, where nothing proves it. */
export function epochHint(texts: string[]): string | undefined {
  const all = (pattern: RegExp): boolean => texts.every((text) => pattern.test(text));
  if (all(/^6\d{17}$/)) return "if these are .NET's ticks, use c.timestamp({ epoch: 'ticks' })";
  if (all(/^1\d{15}$/)) return "if these are microseconds since 1970, use c.timestamp({ epoch: 'us' })";
  if (all(/^1\d{18}$/)) return "if these are nanoseconds since 1970, use c.timestamp({ epoch: 'ns' })";
  if (all(/^[34]\d{4}$/)) return "if these are Excel's days, use c.date({ epoch: 'excel' })";
  return all(/^[12]\d{4}$/) ? "if these are days since 1970, use c.date({ epoch: 'days' })" : undefined;
}

/** A time, a date or a duration; or text, where the values are one of those but leave something open. */
export function timePlan(texts: string[], fitting: Fitting): Plan | undefined {
  const all = (pattern: RegExp): boolean => texts.every((text) => pattern.test(text));
  const standard =
    fitting(Plan.of('timestamp')) ??
    (all(/:/) ? undefined : fitting(Plan.of('date'))) ??
    (all(/^-?P.*T/) ? fitting(Plan.of('duration').noting('ISO 8601 durations, as seconds')) : undefined);
  if (standard) return standard;

  const text = (note: string): Plan => Plan.of('string').noting(note);
  if (fitting(Plan.of('timestamp', options({ zone: 'UTC' }))))
    return text(
      'times with no zone: if you know it, use c.timestamp({ zone }), or { zoneFrom } if a field names it',
    );
  const formats = dateFormats(texts);
  const dates = formats && fitting(Plan.of('date', options({ formats })));
  if (dates) return dates.noting('a day past 12 proves the order');
  if (texts.some((one) => NUMERIC_DATE.test(one)))
    return text('dates whose day-month order is not proven: if you know it, use c.date({ formats })');
  if (all(/^\d\d?([/-])\d\d?\1\d\d$/))
    return text('dates with no century: if you know it, use c.date({ formats, firstYear })');
  if (all(/\d:\d\d.* [A-Z]{3,4}\b/) && all(/\d{4}/))
    return text('times with a zone in letters: if you know its offset, use c.timestamp({ zoneNames })');
  if (all(/^(?:\d+\.)?\d\d:\d\d:\d\d(?:\.\d+)?$|^(?:[\d.]+(?:h|ms?|s))+$/))
    return text('if these are lengths of time, c.duration() gives seconds');
  return all(/^\d{4}-\d\d-\d\d$/) && !texts.some(isStandIn)
    ? text('stays text: some dates are not on the calendar')
    : undefined;
}

const NUMERIC_DATE = /^(\d\d?)([./-])(\d\d?)\2\d{4}$/;

/** A format for each separator among some dates, if a day past 12 proves the order of each. */
export function dateFormats(values: readonly Raw[]): string[] | undefined {
  const dates = values
    .map((value) => NUMERIC_DATE.exec(String(value).trim()))
    .filter((date) => date !== null);
  const formats = [...groupBy(dates, (date) => date[2]!)].map(([separator, all]) => {
    const [first, second] = [1, 3].map((at) => all.some((date) => Number(date[at]) > 12));
    return first === second ? '' : (first ? ['d', 'M', 'yyyy'] : ['M', 'd', 'yyyy']).join(separator);
  });
  return formats.length > 0 && !formats.includes('') ? formats : undefined;
}
