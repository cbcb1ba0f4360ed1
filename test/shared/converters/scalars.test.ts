import { c } from 'oneshape';
import { converts, field, issue } from '../../support/convert.js';

describe('c.string', () => {
  converts(c.string(), [
    ['" a "', ' a '],
    ['""', ''],
    ['1.10', '1.10'],
    ['9007199254740993', '9007199254740993'],
    ['1e3', '1e3'],
    ['-0', '-0'],
    ['0.0000001', '0.0000001'],
    ['false', 'false'],
    ['["a"]', 'a'],
    ['["a","b"]', issue('type', /c\.list/)],
    ['[]', issue('type')],
    ['{"a":1}', issue('type')],
    ['null', issue('missing', /optional/)],
    ['Infinity', issue('value')],
  ]);

  test('applies its rules in order, over those of the feed', () => {
    const text = c.string({ urlDecode: true, replace: { _: '$& ' }, escapeHtml: true });
    expect(field(text, '"%20%3Ca_"', { text: { trim: true, escapeHtml: false } })).toBe('&lt;a$&amp;');
  });
});

describe('c.int', () => {
  converts(c.int(), [
    ['7', 7],
    ['"7"', 7],
    ['" 7 "', 7],
    ['"20.00"', 20],
    ['1e3', 1000],
    ['"-007"', -7],
    ['-0', 0],
    ['0e999999999', 0],
    ['9007199254740991', 2 ** 53 - 1],
    ['[["3"]]', 3],
    ['1.5', issue('value')],
    ['1.0000000000000000001', issue('value')],
    ['9007199254740993', issue('value', /2\^53/)],
    ['1e999999999', issue('value')],
    ['"1,234"', issue('ambiguous', /locale/)],
    ['""', issue('missing')],
    ['true', issue('type')],
    ['"0x10"', issue('type')],
    ['Infinity', issue('value')],
    ['NaN', issue('missing')],
  ]);
  converts(c.int({ min: 1, max: 2000, locale: 'en-US' }), [
    ['"1,234"', 1234],
    ['0', issue('value', /min/)],
    ['"2,001"', issue('value', /max/)],
    ['"12,34"', issue('value', /en-US/)],
  ]);
});

describe('c.number', () => {
  converts(c.number(), [
    ['2.50', 2.5],
    ['" -.5 "', -0.5],
    ['0.1000000000000000055', 0.1],
    ['1e21', 1e21],
    ['9007199254740992', 2 ** 53],
    ['123456.789012345', 123456.789012345],
    ['9007199254740993', issue('value', /c\.decimal/)],
    ['1e999', issue('value')],
    ['1e-999', issue('value')],
    ['"NaN"', issue('type')],
    ['-Infinity', issue('value')],
  ]);
  converts(c.number().nulls(-99.9).optional(), [
    ['-99.90', null],
    ['-999e-1', null],
    ['-99.91', -99.91],
  ]);
  converts(c.number({ locale: 'fr-FR' }), [
    ['"1 234,5"', 1234.5],
    ['"1\\u202f234"', 1234],
    ['1.5', 1.5],
    ['"1.5"', issue('value')],
  ]);
  converts(c.number({ locale: 'en-IN' }), [['"12,34,567.5"', 1234567.5]]);
  converts(c.number({ locale: 'de-DE' }), [
    ['"1.234"', 1234],
    ['"0.125"', issue('value')],
    ['"1,2,3"', issue('value')],
  ]);
});

describe('c.decimal', () => {
  converts(c.decimal(), [
    ['1.10', '1.10'],
    ['"+007.50"', '7.50'],
    ['1.5e3', '1500'],
    ['15e-4', '0.0015'],
    ['-0.0', '0.0'],
    ['123456789012345678901234567890.1', '123456789012345678901234567890.1'],
    ['1e999999999', issue('limit', /16 MiB/)],
    ['"1e-999999999"', issue('limit')],
    ['true', issue('type')],
  ]);
  converts(c.decimal({ scale: 2 }), [
    ['5', '5.00'],
    ['"1.500"', '1.50'],
    ['"-.5"', '-0.50'],
    ['0.125', issue('value', /round/)],
  ]);
  converts(c.decimal({ scale: 0 }), [
    ['5', '5'],
    ['"5.0"', '5'],
  ]);
  converts(c.decimal({ scale: 2, implied: true }), [
    ['"00900"', '9.00'],
    ['-5', '-0.05'],
    ['"0000"', '0.00'],
    ['"9.00"', issue('ambiguous')],
  ]);

  test.each([
    ['0.125', '0.13', '0.12', '0.12'],
    ['0.135', '0.14', '0.14', '0.13'],
    ['-0.1251', '-0.13', '-0.13', '-0.12'],
    ['99.995', '100.00', '100.00', '99.99'],
    ['0.005', '0.01', '0.00', '0.00'],
    ['-0.0009', '0.00', '0.00', '0.00'],
    ['1e-999999999', '0.00', '0.00', '0.00'],
    ['1.096', '1.10', '1.10', '1.09'],
  ])('rounds %s', (json, ...expected) => {
    expect(
      ['half-up', 'half-even', 'down'].map((round) => field(c.decimal({ scale: 2, round }), json)),
    ).toEqual(expected);
  });
});

describe('c.boolean', () => {
  converts(c.boolean(), [
    ['true', true],
    ['0', false],
    ['1.0', true],
    ['" YES "', true],
    ['"Off"', false],
    ['"n"', false],
    ['2', issue('value')],
    ['""', issue('missing')],
    ['"maybe"', issue('value')],
  ]);
});

describe('c.enum', () => {
  converts(c.enum(['open', 'mB', 'MB'], { aliases: { 1: 'open', o: 'open' } }), [
    ['"OPEN"', 'open'],
    ['1', 'open'],
    ['1.0', 'open'],
    ['"O"', 'open'],
    ['"MB"', 'MB'],
    ['"mb"', issue('value')],
    ['"constructor"', issue('value', /"open", "mB", "MB"/)],
  ]);
});

describe('c.flags', () => {
  converts(c.flags({ read: 2, write: 4, far: 2 ** 40 }), [
    ['"6"', ['read', 'write']],
    ['["WRITE",2,"read"]', ['read', 'write']],
    ['1099511627778', ['read', 'far']],
    ['0', []],
    ['2.0', ['read']],
    ['3', issue('value')],
    ['-2', issue('value')],
    ['"read,run"', issue('value')],
    ['[null]', issue('type')],
  ]);
});

describe('c.constant and c.redacted', () => {
  converts(c.constant('v2'), [
    [undefined, 'v2'],
    ['{"a":1}', 'v2'],
  ]);
  converts(c.redacted().optional(), [
    [undefined, null],
    ['{"a":1}', '...'],
  ]);
});
