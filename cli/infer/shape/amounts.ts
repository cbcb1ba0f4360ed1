import { options, Plan } from './plan.js';
import type { Fitting } from './times.js';

/** Symbols that name one currency. `$`, `£` and `¥` each name several. */
const SYMBOLS: Record<string, string> = { '€': 'EUR', '₹': 'INR', '₽': 'RUB', '₺': 'TRY', '₪': 'ILS' };
const AMOUNT = /^[(-]?(?:(\p{Sc}|[A-Z]{3}(?=\s))\s?-?\d[\d.,]*|\d[\d.,]*\s?(\p{Sc}|(?<=\s)[A-Z]{3}))[)-]?$/u;

/** For text that is all amounts with a currency: a decimal, if they prove both the currency and the decimal mark. */
export function amountPlan(texts: string[], fitting: Fitting): Plan | undefined {
  const marks = texts.map((text) => AMOUNT.exec(text)).map((match) => match?.[1] ?? match?.[2]);
  const known = new Set(Intl.supportedValuesOf('currency'));
  const codes = new Set(marks.map((mark) => SYMBOLS[mark ?? ''] ?? mark));
  if (![...codes].every((code) => code !== undefined && (code.length === 1 || known.has(code))))
    return undefined;

  const [currency] = codes;
  const [point, comma] = [/\.\d\d(?!\d)/, /,\d\d(?!\d)/].map((cents) =>
    texts.some((text) => cents.test(text)),
  );
  const proven = codes.size === 1 && known.has(currency!) && point !== comma;
  return (
    (proven && fitting(Plan.of('decimal', options({ locale: point ? 'en-US' : 'de-DE', currency })))) ||
    Plan.of('string').noting('amounts: if they are in one currency, use c.decimal({ currency, locale })')
  );
}
