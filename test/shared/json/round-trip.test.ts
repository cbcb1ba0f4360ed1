import fc from 'fast-check';
import { c, ExactNumber } from 'oneshape';
import { parseExactJson, toPlain } from '../../../shared/json/js-values.js';
import { parseText } from '../../../shared/json/parser.js';
import { JSON5 } from '../../../shared/json/syntax.js';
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

test('so it is with long text that needs only short escapes', () => {
  const texts = fc.string({ unit: fc.constantFrom(...'aa"\\\n\té€😀\x7f'), minLength: 35, maxLength: 70 });
  fc.assert(
    fc.property(
      fc.oneof(
        texts,
        fc.nat(90).map((count) => '"'.repeat(count)),
      ),
      (text) => {
        expect(writeJson([text, 1])).toBe(JSON.stringify([text, 1]));
      },
    ),
  );
  const huge = '"€'.repeat(200_000);
  expect(writeJson(huge)).toBe(JSON.stringify(huge));
});

test('so it is with lists of strings, which are written in one piece where they are plain', () => {
  const piece = fc.oneof(
    { arbitrary: fc.constantFrom('a', ',', '#', 'x'.repeat(41)), weight: 12 },
    { arbitrary: fc.constant('","'), weight: 1 },
    { arbitrary: unit, weight: 1 },
  );
  const item = fc.array(piece, { maxLength: 3 }).map((pieces) => pieces.join(''));
  fc.assert(
    fc.property(fc.array(item, { minLength: 4, maxLength: 7 }), (items) => {
      expect(writeJson(items)).toBe(JSON.stringify(items));
    }),
    { numRuns: 2000 },
  );
});

test('tokens of every kind are read whole wherever they fall in a long text', () => {
  const tokens = `{key:'a\\x41',"é":"\\u00e9\\n",/* c */n:[1.50,0xC8,1e3,NaN,true]}`;
  const clean = '{"key":"aA","é":"é\\n","n":[1.50,200,1e3,null,true]}';
  for (let length = 32_690; length < 32_780; length++) {
    const filler = `"a","${'x'.repeat(length)}"`;
    expect(writeJson(toPlain(parseText(`[${filler},${tokens}]`, JSON5)))).toBe(`[${filler},${clean}]`);
  }
});

test('there may be more different keys than are remembered', () => {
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

test('field names never become code', () => {
  const name = '"]; throw 1; //\n\u2028${x}`';
  const json = JSON.stringify({ [name]: name });
  expect(JSON.stringify(field(c.object({ [name]: c.string() }), json))).toBe(json);
  expect(JSON.stringify(field(c.tagged(name, { [name]: c.object({}) }, { by: 'fields' }), '{}'))).toBe(json);
});
