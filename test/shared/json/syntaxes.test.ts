import fc from 'fast-check';
import { parseText } from '../../../shared/json/parser.js';
import { toPlain } from '../../../shared/json/js-values.js';
import { ParseFailure } from '../../../shared/json/syntax.js';
import { writeJson } from '../../../shared/json/writer.js';
import { feedOf } from '../../support/convert.js';

const { raw } = String;

/** The value as JSON, or the failure as `code: message`. */
function reader(options = {}) {
  const { syntax } = feedOf(undefined, options).reader;
  return (text) => {
    const value = parseText(text, syntax);
    return value instanceof ParseFailure ? `${value.code}: ${value.message}` : writeJson(toPlain(value));
  };
}

const reads = (options, rows) =>
  test.each(rows)('%s', (text, expected) => {
    if (expected instanceof RegExp) expect(reader(options)(text)).toMatch(expected);
    else expect(reader(options)(text)).toBe(JSON.stringify(expected));
  });

const BOTH = /^ambiguous: .*tolerate: \['backslashes'\].*syntax: 'json5'/;

describe('with no option', () =>
  reads({}, [
    [raw`"C:\Data"`, BOTH],
    [raw`"\videos"`, BOTH],
    [raw`"\0"`, BOTH],
    [raw`"\x80"`, BOTH],
    [raw`"\é"`, /no escape \\é,/],
    [raw`{"a\b\q":1}`, BOTH],
    ['"C:\\users"', /^ambiguous: .*4 hex digits.*tolerate: \['backslashes'\]/],
    ['"C:\\2024"', /^ambiguous: .*tolerate: \['backslashes'\]/],
    [raw`'it\'s \x7F\/\u00e9é😀'`, "it's \x7f/éé😀"],
    ['"a\\\r\nb\\\nc\\\u2028d"', 'abcd'],
    ['"a\nb"', /^syntax: .*tolerate: \['line-breaks'\]/],
    ['007', /^syntax: .*tolerate: \['leading-zeros'\]/],
    ['[1,,2]', /dialects: \['javascript'\]/],
    ['{1:2}', /dialects: \['javascript'\]/],
    ...['True', 'None', 'nan', '-inf', '(1,2)', "u'a'", "{u'a':1}", "Decimal('1')"].map((text) => [
      text,
      /^syntax: .*dialects: \['python'\]/,
    ]),
  ]));

describe('json5', () =>
  reads({ syntax: 'json5' }, [
    [raw`"\A\é\xE9\v\0"`, 'Aéé\v\0'],
    ['"\\1"', /^syntax/],
  ]));

describe('backslashes as written', () => {
  reads({ tolerate: ['backslashes'] }, [
    [raw`"\\host\new\u0041 \"a\" \'"`, raw`\\host\new\u0041 "a" \'`],
    [raw`'it\'s \"'`, raw`it's \"`],
    [raw`"C:\dir\"`, /^syntax/],
  ]);

  test('any text comes back from a writer that escapes only quotes', () => {
    const read = reader({ tolerate: ['backslashes'] });
    fc.assert(
      fc.property(fc.string({ unit: fc.constantFrom(...'\\\\"\'nux0é😀') }), (text) => {
        expect(read(`"${text.replaceAll('"', '\\"')}."`)).toBe(JSON.stringify(`${text}.`));
      }),
    );
  });
});

describe.each([undefined, 'strict'])('line breaks and leading zeros, with the syntax %s', (syntax) =>
  reads({ syntax, tolerate: ['line-breaks', 'leading-zeros'] }, [
    ['"a\r\nb\\t"', 'a\r\nb\t'],
    ['[00420,-007,01.50,0,0.5]', ['00420', '-007', '01.50', 0, 0.5]],
  ]),
);

describe('python', () => {
  reads({ dialects: ['python'] }, [
    ['[True, False, None, nan, 12L]', [true, false, null, null, 12]],
    ['((1, 2), (3,), (), (4), ((5,)))', [[1, 2], [3], [], 4, [5]]],
    [`{1: u'a', -2.5: u"b", u'c': 3}`, { 1: 'a', '-2.5': 'b', c: 3 }],
    ["'\\xe9\\U0001f600\\a\\101\\0\\d'", 'é😀\x07A\0\\d'],
    [raw`u'\xc3\xa9'`, 'Ã©'],
    [raw`'caf\xc3\xa9'`, /^ambiguous: .*UTF-8/],
    [raw`'\N{DASH}'`, /^syntax/],
    [raw`'\U00110000'`, /^syntax/],
    ["__import__('os')", /^syntax/],
    ['{1, 2}', /^syntax/],
  ]);

  test('numbers keep their digits', () =>
    expect(reader({ dialects: ['python'] })("[Decimal('1.10'), 1e-07, inf, -inf]")).toBe(
      '[1.10,1e-07,Infinity,-Infinity]',
    ));
});

test('a number as a JavaScript key keeps digits that a double would round', () =>
  expect(reader({ dialects: ['javascript'] })('{12345678901234567891:1, 1.50:2}')).toBe(
    '{"12345678901234567891":1,"1.5":2}',
  ));

test('an exponent keeps its spelling', () => {
  const text = '[2.5E-9,2.5e-9,1e+21,1e21,1e-07,0e0,-1.50e+3]';
  expect(reader()(text)).toBe(text);
});

test('a long text of escapes is whole across the blocks in which it is made', () => {
  const text = JSON.stringify('\n😀é"'.repeat(9000));
  expect(reader()(text)).toBe(text);
});
