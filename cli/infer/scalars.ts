import { wordsOf } from '../../shared/fields/key-styles.js';
import type { Raw } from '../../shared/json/raw.js';
import { options, Plan } from './plan.js';
import { commonest, groupBy, isText, type Inference } from './values.js';

/** What a key's last word hints at. They apply to its words joined by spaces. */
const hint = (words: string): RegExp =>
  new RegExp(`(?:^| )(?:${words})s?(?: (?:no|number|str|usd|eur|utc|ms))?$`);
const VERSION = hint('version(?: .*)?|ver|release|revision|rev|sdk|firmware');
const CODE = hint(
  'zip|zipcode|postcode|phone|tel|fax|mobile|code|sku|account|iban|isbn|ean|upc|ssn|pin|last4|serial|id str',
);
const MONEY = hint('price|amount|total|subtotal|cost|fee|tax|balance|salary|discount');
const TIME = hint('at|on|time|timestamp|ts|date|epoch|created|updated|modified|edited|expires|seen');

/** Text that is a known way to write nothing. */
const STAND_IN = /^(?:n\/a|na|null|none|nil|-|0000-00-00(?:[T ]00:00:00Z?)?)$/i;
const NUMERAL = /^[+-]?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;
/** More digits than this in a row make an id, not a quantity. */
const LONGEST_QUANTITY = 9;
/** How often each member must be seen before a set of texts counts as closed. */
const ENUM_EVIDENCE = 20;

/** A converter for values that are all text, numbers or booleans, none of them blank. */
export function planScalars(values: Raw[], key: string, inference: Inference): Plan {
  const name = wordsOf(key).join(' ');
  const typed = typedPlan(values, name, inference);
  if (typed) return typed;

  const isStandIn = (value: Raw): boolean => value === false || (isText(value) && STAND_IN.test(value));
  const standIns = [...new Set(values.filter(isStandIn))] as (string | false)[];
  const rest = values.filter((value) => !isStandIn(value));
  const sparse = standIns.length > 0 && rest.length > 0 ? typedPlan(rest, name, inference) : undefined;
  if (sparse?.calls[0]!.name === 'string') return sparse;
  if (sparse)
    return sparse
      .with('nulls', ...standIns)
      .with('optional')
      .noting(`a stand-in for nothing ${values.length - rest.length}`);
  return values.some(isText) ? (enumPlan(values) ?? Plan.of('string')) : Plan.of('json');
}

function typedPlan(values: Raw[], name: string, inference: Inference): Plan | undefined {
  const fitting = (plan: Plan | undefined): Plan | undefined =>
    plan && inference.fits(plan, values) ? plan : undefined;
  if (showsBooleans(values) && fitting(Plan.of('boolean')))
    return Plan.of('boolean').noting(values.every(isText) && 'written as text');
  const texts = values.map((value) => String(value).trim());
  if (VERSION.test(name) && values.some(isText) && texts.every((text) => /^\d/.test(text)))
    return Plan.of('string').noting('stays text: a version');
  if (!texts.every((text) => NUMERAL.test(text))) return timePlan(texts, fitting);
  const epochs =
    TIME.test(name) && fitting(Plan.of('timestamp').noting('counts since 1970, going by the name and size'));
  return (
    epochs ||
    fitting(numberPlan(values, texts, name)) ||
    Plan.of('string').noting('numbers that a double would change')
  );
}

/** `1` and `0` alone are numbers, and `NO` alone may be Norway. */
function showsBooleans(values: Raw[]): boolean {
  const has = (pattern: RegExp): boolean => values.some((value) => pattern.test(String(value).trim()));
  return has(/^(?:true|false)$/i) || (has(/^(?:yes|y|on)$/i) && has(/^(?:no|n|off)$/i));
}

function numberPlan(values: Raw[], texts: string[], name: string): Plan {
  const written = texts.filter((_, i) => isText(values[i]!));
  const onlyText = written.length === texts.length;
  const keep = (why: string): Plan => Plan.of('string').noting(`stays text: ${why}`);
  if (written.some((text) => /^-?0\d/.test(text))) return keep('leading zeros');
  if (written.some((text) => /^\+\d{7,}$/.test(text))) return keep('may be phone numbers');

  if (written.length > 0 && CODE.test(name)) return keep('a code, going by the name');
  if (written.some((text) => /e/i.test(text)) && onlyText) return keep('may be an id');

  const note = onlyText && 'written as text';
  const places = (text: string): number => /\.(\d+)/.exec(text)?.[1]!.length ?? 0;
  const money = MONEY.test(name);
  if (texts.every((text) => /^[+-]?\d+$/.test(text))) {
    if (
      texts.some((text) => text.length > 15) ||
      (onlyText && !money && texts.some((text) => text.length > LONGEST_QUANTITY))
    )
      return keep('a long id');
    return Plan.of(money ? 'number' : 'int').noting(note);
  }
  const fractions = written.filter((text) => places(text) > 0);
  const cents = fractions.length > 0 && fractions.every((text) => places(text) === 2);
  if (written.length > 0 && (money || (cents && (!onlyText || fractions.length === texts.length)))) {
    return Plan.of('decimal', options({ scale: texts.every((text) => places(text) <= 2) ? 2 : undefined }));
  }
  if (onlyText && written.some((text) => /\.\d*0$/.test(text))) return keep('1.10 may not be 1.1');
  return Plan.of(written.some((text) => text.length > 16) ? 'decimal' : 'number').noting(note);
}

function timePlan(texts: string[], fitting: (plan: Plan) => Plan | undefined): Plan | undefined {
  const standard = fitting(Plan.of('timestamp')) ?? fitting(Plan.of('date'));
  if (standard) return standard;
  if (fitting(Plan.of('timestamp', options({ zone: 'UTC' }))))
    return Plan.of('string').noting('times with no zone: if you know it, use c.timestamp({ zone })');

  const separators = [
    ...new Set(texts.flatMap((text) => /^\d\d?([./-])\d\d?\1\d{4}$/.exec(text)?.[1] ?? [])),
  ];
  if (separators.length > 0) {
    const orders = [
      ['d', 'M'],
      ['M', 'd'],
    ].flatMap((order) => {
      const formats = separators.map((separator) => [...order, 'yyyy'].join(separator));
      return fitting(Plan.of('date', options({ formats }))) ?? [];
    });
    if (orders.length === 1) return orders[0]!.noting('a day past 12 proves the order');
    return Plan.of('string').noting(
      'dates whose day-month order is not proven: if you know it, use c.date({ formats })',
    );
  }
  const dated = texts.every((text) => /^\d{4}-\d\d-\d\d$/.test(text) && !STAND_IN.test(text));
  return dated ? Plan.of('string').noting('stays text: some dates are not on the calendar') : undefined;
}

/** An enum is worth its risk only where it has letter case to put right, and the set is well attested. */
function enumPlan(values: Raw[]): Plan | undefined {
  if (!values.every((value) => isText(value) && /^[\w -]{1,32}$/.test(value))) return undefined;
  const groups = [...groupBy(values as string[], (text) => text.trim().toLowerCase()).values()];
  const attested = groups.length <= 12 && groups.every((group) => group.length >= ENUM_EVIDENCE);
  if (!attested || groups.every((group) => new Set(group).size === 1)) return undefined;
  return Plan.of('enum', groups.map(commonest)).noting('in several letter cases');
}
