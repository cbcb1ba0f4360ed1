import fc from 'fast-check';
import { c, ExactNumber } from 'oneshape';
import { parseExactJson } from '../../../shared/json/plain.js';
import { writeJson } from '../../../shared/json/writer.js';
import { field } from '../../support/convert.js';

const unit = fc.oneof(
  fc.constantFrom('a', '"', '\\', '\n', '\x7f', 'é', '€', '\ud83d', '\ude00'),
  fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code)),
);

test('the writer spells values as JSON.stringify does, and the parser reads them back', () => {
  fc.assert(
    fc.property(
      fc.oneof(fc.jsonValue({ stringUnit: unit }), fc.string({ unit, minLength: 200, maxLength: 300 })),
      (value) => {
        const text = JSON.stringify(value);
        expect(writeJson(value)).toBe(text);
        expect(writeJson(parseExactJson(text))).toBe(text);
      },
    ),
  );
});

test('so it is with more different keys than are remembered', () => {
  const texts = Array.from(
    { length: 60_000 },
    (_, i) => `{"k${i % 9000}":{"a":1,"b${i % 7}":[{"c":2}]},"z":{}}`,
  );
  expect(texts.filter((text) => writeJson(parseExactJson(text)) !== text)).toEqual([]);
});

test('every number keeps its digits', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^-?(0|[1-9]\d{0,18})(\.\d{1,18})?([eE][+-]?\d{1,3})?$/), (text) => {
      expect(writeJson(parseExactJson(text))).toBe(text);
      expect(Number(parseExactJson(text))).toBe(Number(text));
    }),
    { numRuns: 2000 },
  );
  expect(() => new ExactNumber('1,"a":2')).toThrow(/not a JSON number/);
});

test('the quick ways to read amounts and times agree with the general ones', () => {
  fc.assert(
    fc.property(
      fc.stringMatching(/^(0|[1-9]\d{0,8})(\.\d{1,3})?$/),
      fc.constantFrom(undefined, 0, 2),
      (text, scale) => {
        const money = c.decimal({ scale });
        const [quick, general] = [text, `" ${text}"`].map((json) => field(money, json));
        expect(quick.issues?.[0].code ?? quick).toBe(general.issues?.[0].code ?? general);
      },
    ),
  );
  fc.assert(
    fc.property(fc.date({ min: new Date(1e12), max: new Date(1e13 - 1), noInvalidDate: true }), (date) => {
      const iso = date.toISOString();
      for (const json of [
        `"${iso}"`,
        `"${iso.replace('T', ' ')}"`,
        `${+date}`,
        `${+date}.0`,
        `"/Date(${+date})/"`,
      ])
        expect(field(c.timestamp(), json)).toBe(iso);
    }),
  );
});

test('field names never become code', () => {
  const name = '"]; throw 1; //\n\u2028${x}`';
  const json = JSON.stringify({ [name]: name });
  expect(JSON.stringify(field(c.object({ [name]: c.string() }), json))).toBe(json);
  expect(JSON.stringify(field(c.tagged(name, { [name]: c.object({}) }, { by: 'fields' }), '{}'))).toBe(json);
});
