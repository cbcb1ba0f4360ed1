import { FAIL, type Fail } from '../core/fail.js';
import type { Tracker } from '../core/tracker.js';
import { parseDigits, type Digits } from '../json/digits.js';
import { isNumber, type Raw } from '../json/raw.js';
import { refuse } from '../option-checks.js';

const SPACES = /[ \u00a0\u202f]/g;

/** Reads a JSON number, or text that spells one, exactly. With a locale, text is read by its rules alone. */
export function numberReader(
  where: string,
  expected: string,
  locale: string | undefined,
): (raw: Raw, tracker: Tracker) => Digits | Fail {
  const standardize = locale === undefined ? undefined : localeReader(where, locale);
  return (raw, tracker) => {
    if (isNumber(raw)) return parseDigits(String(raw)) ?? tracker.unexpected('value', expected, raw);
    if (typeof raw !== 'string') return tracker.wrongType(expected, raw);
    const text = raw.trim();
    const digits = parseDigits(standardize ? standardize(text) : text);
    if (digits) return digits;
    if (!/^[+\-−]?\d[\d.,'’\s]*$/.test(text))
      tracker.unexpected('type', expected, raw, 'If that stands for nothing, list it in `nulls`.');
    else if (standardize)
      tracker.unexpected('value', `${expected} as ${locale} writes it`, raw, 'Check the `locale` option.');
    else
      tracker.unexpected(
        'ambiguous',
        expected,
        raw,
        "Separators differ by country: set the `locale` option, such as 'en-US' or 'de-DE'.",
      );
    return FAIL;
  };
}

/** Gives a function from a locale's spelling to JSON's, or to `''` for text that breaks its rules. */
function localeReader(where: string, locale: string): (text: string) => string {
  if (!isKnownLocale(locale)) refuse(where, `"${locale}" is not a known locale. Use a tag such as "de-DE".`);
  const parts = new Intl.NumberFormat(locale, { numberingSystem: 'latn' }).formatToParts(123456789.5);
  const symbol = (type: string): string => unify(parts.find((part) => part.type === type)?.value ?? '');
  const group = symbol('group');
  const point = symbol('decimal');
  // Three digits in most places, two in India.
  const middleLength = parts.filter((part) => part.type === 'integer').at(-2)?.value.length;
  return (text) => {
    const [whole = '', fraction, extra] = unify(text).split(point);
    const [first = '', ...groups] = whole.split(group);
    const grouped =
      groups.length === 0 ||
      (/^[+-]?[1-9]\d{0,2}$/.test(first) &&
        groups.every((one, i) => one.length === (i === groups.length - 1 ? 3 : middleLength)));
    const digits = first + groups.join('');
    if (!grouped || extra !== undefined || !/^[+-]?\d*$/.test(digits)) return '';
    return fraction === undefined ? digits : `${digits}.${fraction}`;
  };
}

/** People type a plain space, apostrophe or hyphen for the typographic one. */
function unify(text: string): string {
  return text.replace(SPACES, ' ').replaceAll('’', "'").replace('−', '-');
}

function isKnownLocale(locale: string): boolean {
  try {
    return Intl.NumberFormat.supportedLocalesOf(locale).length > 0;
  } catch {
    return false;
  }
}
