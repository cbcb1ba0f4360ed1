import { refuse } from '../option-checks.js';

/** The digits of an amount, and the marks on either side. It ends in a digit, since `5.-` is not minus five. */
const AMOUNT = /^(\D{0,20}?)((?:(?<!\p{L}\s*)[.,])?\d(?:.*\d)?)(\D{0,20})$/u;
/** With `¤` for the currency and `#` for the digits: brackets, or one sign on either side, or neither. */
const LAYOUT = /^(?:¤?\(¤?#¤?\)¤?|¤?[+-]¤?#¤?|¤?#¤?[+-]?¤?)$/;
const SPACES = /[\s\u200e\u200f]/g;

/** Gives a function that takes the currency and an accountant's signs off an amount, or gives undefined if it has other marks. */
export function currencyReader(
  where: string,
  code: string,
  locale: string | undefined,
): (text: string) => string | undefined {
  if (!Intl.supportedValuesOf('currency').includes(code))
    refuse(where, `"${code}" is not a known currency. Use an ISO 4217 code such as "USD" or "EUR".`);
  const symbols = symbolsOf(code, locale).map((symbol) => symbol.replace(/[$.]/g, '\\$&'));
  const currency = new RegExp(symbols.join('|'), 'gi');
  return (text) => {
    const [, before, digits, after] = AMOUNT.exec(text) ?? [];
    if (digits === undefined || text.includes('¤')) return undefined;
    const layout = `${before}#${after}`.replace(SPACES, '').replace(currency, '¤').replace('−', '-');
    if (!LAYOUT.test(layout)) return undefined;
    return /[(-]/.test(layout) ? `-${digits}` : digits;
  };
}

/** As written in English, in the locale, and at home, which a code's first two letters name. The longest come first. */
function symbolsOf(code: string, locale = 'en'): string[] {
  const home = new Intl.Locale(`und-${code.slice(0, 2)}`).maximize().baseName;
  const symbols = ['en', 'en-001', locale, home].flatMap((tag) =>
    (['symbol', 'narrowSymbol'] as const).map((currencyDisplay) =>
      new Intl.NumberFormat([tag, 'en'], { style: 'currency', currency: code, currencyDisplay })
        .formatToParts(1)
        .find(({ type }) => type === 'currency')!
        .value.replace(SPACES, ''),
    ),
  );
  return [...new Set([code, ...symbols])].filter(Boolean).sort((a, b) => b.length - a.length);
}

/** Whether text looks like an amount with some currency, or with an accountant's sign. */
export function looksLikeMoney(text: string): boolean {
  const [, before = '', digits, after = ''] = AMOUNT.exec(text) ?? [];
  if (digits === undefined || !/^[\d.,'’\s]+$/.test(digits)) return false;
  return /\p{Sc}|\b[A-Z]{3}\b|\b(?:kr|Kč|Ft|lei|Rs)(?![a-z])|zł|\(#\)|^#\s*-$/u.test(`${before}#${after}`);
}
