import { refuse } from '../option-checks.js';

const SPACES = /[ \u00a0\u202f]/g;

/** Gives a function from a locale's spelling to JSON's, or to `''` for text that breaks its rules. */
export function localeReader(where: string, locale: string): (text: string) => string {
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
