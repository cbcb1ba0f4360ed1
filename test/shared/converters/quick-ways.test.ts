import fc from 'fast-check';
import { c } from 'oneshape';
import { dateAfter1970, daysSince1970 } from '../../../shared/time/calendar.js';
import { DAY, writeInstant } from '../../../shared/time/civil.js';
import { field } from '../../support/convert.js';

const outcome = (converter, json) => {
  const value = field(converter, json);
  return value.issues?.[0].code ?? value;
};

// A leading space sends text the general way.

test.each([
  ['c.int()', c.int()],
  ['c.int({ locale })', c.int({ locale: 'de-DE' })],
  ['c.number()', c.number()],
  ['c.number({ locale })', c.number({ locale: 'de-DE' })],
  ['c.decimal()', c.decimal()],
  ['c.decimal({ scale: 0 })', c.decimal({ scale: 0 })],
  ['c.decimal({ scale: 2 })', c.decimal({ scale: 2 })],
])('%s reads plain text as it reads any other', (_, converter) => {
  const texts = fc.oneof(
    fc.stringMatching(/^-?\d{1,12}(\.\d{1,6})?$/),
    fc.string({ unit: fc.constantFrom(...'-.0001'), minLength: 1, maxLength: 5 }),
  );
  fc.assert(
    fc.property(texts, (text) => {
      expect(outcome(converter, `"${text}"`)).toBe(outcome(converter, `" ${text}"`));
    }),
    { numRuns: 500 },
  );
});

test('a number reads as its text does', () => {
  fc.assert(
    fc.property(
      fc.stringMatching(/^-?(0|[1-9]\d{0,8})(\.\d{0,2}[05]|\.\d{1,3})?$/),
      fc.constantFrom(c.number(), c.int(), ...[undefined, 0, 2].map((scale) => c.decimal({ scale }))),
      (text, converter) => {
        expect(outcome(converter, text)).toBe(outcome(converter, `" ${text}"`));
      },
    ),
    { numRuns: 1000 },
  );
});

test('the usual spellings of a time agree with the others', () => {
  fc.assert(
    fc.property(fc.date({ min: new Date(1e12), max: new Date(1e13 - 1), noInvalidDate: true }), (date) => {
      const iso = date.toISOString();
      const west = new Date(+date - 5400_000).toISOString().replace('Z', '-01:30');
      for (const text of [iso, west, iso.replace('T', ' '), `/Date(${+date})/`, `/Date(${+date}+0100)/`])
        expect(field(c.timestamp(), `"${text}"`)).toBe(iso);
      for (const json of [`${+date}`, `${+date}.0`, `"${+date}"`])
        expect(field(c.timestamp(), json)).toBe(iso);
    }),
  );
});

test("the calendar is Date's, in every year from 0 to 9999", () => {
  const wrong = [];
  for (let year = 0; year <= 9999; year++) {
    for (const [month, day] of [
      [1, 1],
      [2, 28],
      [3, 0],
      [3, 1],
      [(year % 12) + 1, (year % 28) + 1],
      [12, 31],
    ]) {
      const date = new Date(new Date(0).setUTCFullYear(year, month - 1, day));
      const days = +date / 1000 / DAY;
      const found = dateAfter1970(days);
      const isRight =
        daysSince1970(year, month, day) === days &&
        found.year === year &&
        writeInstant(days * DAY, '') === date.toISOString();
      if (!isRight) wrong.push(date);
    }
  }
  expect(wrong).toEqual([]);
});
