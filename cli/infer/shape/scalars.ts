import { wordsOf } from '../../../shared/fields/key-styles.js';
import { isNumber, type Raw } from '../../../shared/json/raw.js';
import { amountPlan } from './amounts.js';
import { options, Plan } from './plan.js';
import { epochHint, epochPlan, timePlan, type Fitting } from './times.js';
import { commonest, groupBy, isStandIn, isText, type Inference, type Place } from './values.js';

/** What a key's last word hints at. They apply to its words joined by spaces. */
const hint = (words: string): RegExp =>
  new RegExp(`(?:^| )(?:${words})s?(?: (?:no|number|str|usd|eur|utc|ms))?$`);
const VERSION = hint('version(?: .*)?|ver|release|revision|rev|sdk|firmware');
const CODE = hint(
  'zip|zipcode|postcode|phone|tel|fax|mobile|code|sku|account|iban|isbn|ean|upc|ssn|pin|last4|serial|id str',
);
const ID = /(?:^| )(?:id|uid|key|ref|reference|no|nr|number)s?$/;
/** Keys under which people write anything. */
const FREE_TEXT = hint('value|val|name|title|label|tag|text|description|message|comment|note|body|answer');
const MONEY = hint('price|amount|total|subtotal|cost|fee|tax|balance|salary|discount');
const TIME = hint('at|on|time|timestamp|ts|date|epoch|created|updated|modified|edited|expires|seen');

const NUMERAL = /^[+-]?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;
/** More digits than this in a row make an id, not a quantity. */
const LONGEST_QUANTITY = 9;
/** How often each member must be seen before a set of texts counts as closed. */
const ENUM_EVIDENCE = 20;
/** How many values it takes to believe that free text only ever spells numbers or booleans. */
const FREE_TEXT_EVIDENCE = 20;

/** A converter for values that are all text, numbers or booleans, none of them blank. */
export function planScalars(values: Raw[], place: Place, inference: Inference): Plan {
  const typed = typedPlan(values, place, inference);
  if (typed) return typed;

  const others = values.filter((value) => typeof value !== 'boolean');
  const isFalseData = !inference.dropsFalse || values.includes(true) || place.values.includes(null);
  if (isFalseData && others.length > 0 && others.length < values.length) {
    // Beside null or true, `false` must mean something of its own.
    const rest = planScalars(others, place, inference);
    const types = [...new Set(others.map((value) => (isText(value) ? 'string' : 'number')))];
    const each = Plan.of(
      'byType',
      new Map([...types.map((type) => [type, rest] as const), ['boolean', Plan.of('boolean')]]),
    );
    const areSpelledOut = others.some((value) => /^(?:true|false)$/i.test(String(value)));
    if (!areSpelledOut && rest.calls.length === 1) return each;
  }
  const isNothing = (value: Raw): boolean => (value === false ? !isFalseData : isStandIn(value));
  const rest = values.filter((value) => !isNothing(value));
  const sparse =
    rest.length > 0 && rest.length < values.length ? typedPlan(rest, place, inference) : undefined;
  if (sparse && sparse.name !== 'string') return withStandIns(sparse, values.filter(isNothing));

  if (!values.some(isText)) return Plan.of('json');
  if (isMixed(values, place)) return Plan.of('json').noting('to make all of them text, use c.string()');
  const text = sparse ?? enumPlan(values) ?? Plan.of('string');
  if (inference.fits(text, values)) return text;
  return isFalseData
    ? Plan.of('json')
    : withStandIns(
        text,
        values.filter((value) => value === false),
      );
}

function withStandIns(plan: Plan, standIns: Raw[]): Plan {
  return plan
    .with('nulls', ...new Set(standIns as (string | false)[]))
    .with('optional')
    .noting(`a stand-in for nothing ${standIns.length}`);
}

/** In a map or a row, a number beside words is another thing, not another spelling. */
function isMixed(values: Raw[], { role, trail }: Place): boolean {
  return (
    (role !== 'field' || trail.includes(undefined)) &&
    values.some(isNumber) &&
    values.some((value) => isText(value) && !NUMERAL.test(value))
  );
}

function typedPlan(values: Raw[], place: Place, inference: Inference): Plan | undefined {
  const fitting: Fitting = (plan) => (inference.fits(plan, values) ? plan : undefined);
  const name = wordsOf(place.name).join(' ');
  const onlyText = values.every(isText);
  const texts = values.map((value) => String(value).trim());
  const mayBeAnything =
    onlyText &&
    (place.name === '' ? place.trail.length > 0 : FREE_TEXT.test(name)) &&
    (values.length < FREE_TEXT_EVIDENCE || new Set(texts).size === 1);
  const stayText = (bolder: string): Plan =>
    Plan.of('string').noting(`stays text: if it can hold nothing else, use c.${bolder}()`);

  if (showsBooleans(texts) && fitting(Plan.of('boolean'))) {
    const oneSided = onlyText && new Set(texts).size === 1 && values.length < FREE_TEXT_EVIDENCE;
    return mayBeAnything || oneSided
      ? stayText('boolean')
      : Plan.of('boolean').noting(onlyText && 'written as text');
  }
  if (VERSION.test(name) && values.some(isText) && texts.every((text) => /^\d/.test(text)))
    return Plan.of('string').noting('stays text: a version');
  if (!texts.every((text) => NUMERAL.test(text)))
    return timePlan(texts, fitting) ?? amountPlan(texts, fitting);

  const isTime = TIME.test(name);
  const number =
    (isTime ? epochPlan(texts, fitting) : undefined) ??
    fitting(numberPlan(values, texts, name)) ??
    Plan.of('string').noting('numbers that a double would change');
  if (mayBeAnything && number.name !== 'string') return stayText(number.name);
  return number.noting(isTime && epochHint(texts));
}

/** `1` and `0` alone are numbers, and `NO` alone may be Norway. */
function showsBooleans(texts: string[]): boolean {
  const has = (pattern: RegExp): boolean => texts.some((text) => pattern.test(text));
  return (
    has(/^(?:true|false)$/i) ||
    (has(/^(?:yes|y|on)$/i) && has(/^(?:no|n|off)$/i)) ||
    (has(/^t$/) && has(/^f$/))
  );
}

function numberPlan(values: Raw[], texts: string[], name: string): Plan {
  const written = texts.filter((_, i) => isText(values[i]!));
  const onlyText = written.length === texts.length;
  const keep = (why: string): Plan => Plan.of('string').noting(`stays text: ${why}`);
  if (written.some((text) => /^-?0\d/.test(text))) return keep('leading zeros');
  if (written.some((text) => /^\+\d{7,}$/.test(text))) return keep('may be phone numbers');

  if (written.length > 0 && CODE.test(name)) return keep('a code, going by the name');
  if (onlyText && ID.test(name)) return keep('an id that is always written as text');
  if (onlyText && texts.every((text) => text === '0'))
    return keep('"0" alone may be a count, a code or a no');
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

/** An enum is worth its risk only where it has letter case to put right, and the set is well attested. */
function enumPlan(values: Raw[]): Plan | undefined {
  if (!values.every((value) => isText(value) && /^[\w -]{1,32}$/.test(value))) return undefined;
  const groups = [...groupBy(values as string[], (text) => text.trim().toLowerCase()).values()];
  const attested = groups.length <= 12 && groups.every((group) => group.length >= ENUM_EVIDENCE);
  if (!attested || groups.every((group) => new Set(group).size === 1)) return undefined;
  return Plan.of('enum', groups.map(commonest)).noting('in several letter cases');
}
