import { Converter } from '../core/converter.js';
import { FAIL } from '../core/fail.js';
import { settleScalar } from '../core/settle.js';
import { isNumber } from '../json/raw.js';
import { checkOptions, listOf, rules } from '../option-checks.js';
import { calendarFault, writeDate } from '../time/civil.js';
import { formatsReader } from '../time/formats.js';
import { readStandardDate, readStandardTime } from '../time/spellings.js';

interface DateOptions {
  /** Further spellings, such as `'dd-MM-yyyy'`. They are tried before ISO. */
  formats?: readonly string[];
}

const expected = 'a date';

/** A day of the calendar, as `YYYY-MM-DD`. */
export function date(options: DateOptions = {}): Converter<string> {
  checkOptions('c.date()', options, { formats: listOf(rules.text) });
  const readFormats = formatsReader('c.date()', options.formats ?? []);
  return new Converter({
    expected,
    settle: settleScalar,
    convert(raw, tracker) {
      if (typeof raw !== 'string' && !isNumber(raw)) return tracker.wrongType(expected, raw);
      const text = String(raw).trim();
      const written =
        readFormats(text, tracker) ?? (typeof raw === 'string' ? readStandardDate(text) : undefined);
      if (written === FAIL) return FAIL;
      if (!written) {
        const hint = "Name its spelling in the `formats` option, such as 'dd-MM-yyyy' or 'MM-dd-yyyy'.";
        const timed = text.includes(':') && readStandardTime(text);
        return tracker.unexpected(
          'value',
          'a date as YYYY-MM-DD',
          raw,
          timed ? 'For a date with a time, use c.timestamp().' : hint,
        );
      }
      const fault = calendarFault(written);
      if (fault)
        return tracker.unexpected(
          'value',
          expected,
          raw,
          `${fault} If it stands for no date, list it in \`nulls\`.`,
        );
      const clean = writeDate(written);
      if (clean !== raw) tracker.coerced('respelled');
      return clean;
    },
    schema: () => ({ type: 'string', pattern: '^\\d{4}-\\d\\d-\\d\\d$' }),
  });
}
