import type { Fail } from '../core/fail.js';
import type { Tracker } from '../core/tracker.js';
import { parseDigits, type Digits } from '../json/digits.js';
import { nothingHint } from '../json/nothing.js';
import { isNumber, RawObject, type Raw } from '../json/raw.js';
import { currencyReader, looksLikeMoney } from './currency.js';
import { localeReader } from './locale.js';

/** How a source writes its numbers. */
interface Notation {
  locale?: string;
  currency?: string;
  /** Whether a point or an exponent is an issue. */
  implied?: boolean;
}

const WITH_SEPARATORS = /^[+\-−]?\d[\d.,'’\s]*$/;
/** In an amount of money, this is as likely to be thousands as a fraction. */
const THREE_PLACES = /^-?[1-9]\d{0,2}\.\d{3}$/;
const DURATION = /^-?(?:PT?\d[\d.,TYMWDHS]*[YMWDHS]|[\d.]+:\d\d:\d\d(?:\.\d+)?|(?:[\d.]+(?:h|m|s|ms))+)$/;
const LONGEST_HINTED = 100;
const LOCALE_HINT = "Separators differ by country: set the `locale` option, such as 'en-US' or 'de-DE'.";

/** Reads a JSON number, or text that spells one, exactly. With a locale, text is read by its rules alone. */
export function numberReader(
  where: string,
  expected: string,
  { locale, currency, implied }: Notation,
): (raw: Raw, tracker: Tracker) => Digits | Fail {
  const standardize = locale === undefined ? undefined : localeReader(where, locale);
  const withoutCurrency = currency === undefined ? undefined : currencyReader(where, currency, locale);

  function unreadable(text: string, raw: Raw, tracker: Tracker): Fail {
    if (WITH_SEPARATORS.test(text))
      return locale
        ? tracker.unexpected('value', `${expected} as ${locale} writes it`, raw, 'Check the `locale` option.')
        : tracker.unexpected('ambiguous', expected, raw, LOCALE_HINT);
    const isShort = text.length <= LONGEST_HINTED;
    if (isShort && looksLikeMoney(text)) {
      if (currency)
        return tracker.unexpected('value', `an amount in ${currency}`, raw, 'Check the `currency` option.');
      const separators = !locale && /\d[,'’\s]\d/.test(text) ? ', and `locale` for its separators' : '';
      const hint = `For money, use c.decimal() with the \`currency\` option${separators}.`;
      return tracker.unexpected('type', expected, raw, hint);
    }
    const hint =
      isShort && DURATION.test(text)
        ? 'For a length of time, use c.duration().'
        : 'To keep such text, use c.string(). If the value does not matter, add .catch(value).';
    return tracker.unexpected('type', expected, raw, nothingHint(raw) ?? hint);
  }

  function exactly(text: string, raw: Raw, tracker: Tracker): Digits | Fail | undefined {
    const digits = parseDigits(text);
    if (!digits || !implied || !/[.e]/i.test(text)) return digits;
    return tracker.unexpected(
      'ambiguous',
      'digits with no point',
      raw,
      'If the source writes the point, remove `implied`.',
    );
  }

  return (raw, tracker) => {
    if (isNumber(raw))
      return (
        exactly(String(raw), raw, tracker) ??
        tracker.unexpected(
          'value',
          expected,
          raw,
          'If that stands for nothing, add .nulls(Infinity, -Infinity).',
        )
      );
    if (typeof raw !== 'string')
      return tracker.wrongType(
        expected,
        raw,
        raw instanceof RawObject
          ? 'To read a value inside it, give its path to .from(), or use c.custom() and .pipe().'
          : '',
      );
    const text = withoutCurrency?.(raw.trim()) ?? raw.trim();
    if (currency && !locale && THREE_PLACES.test(text)) return unreadable(text, raw, tracker);
    return exactly(standardize ? standardize(text) : text, raw, tracker) ?? unreadable(text, raw, tracker);
  };
}
