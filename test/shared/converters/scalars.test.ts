import { gzipSync } from 'node:zlib';
import { c } from 'oneshape';
import { convertDrop } from '../../../harness/convert-drop.js';
import { converts, feedOf, field, issue } from '../../support/convert.js';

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

describe('c.boolean with aliases', () => {
  converts(c.boolean({ aliases: { X: true, '': false, '-1': true } }), [
    ['"x"', true],
    ['" "', false],
    ['-1', true],
    ['"F"', false],
    ['null', issue('missing')],
    ['"ja"', issue('value', /`aliases`/)],
  ]);
});

describe('c.decimal with a currency', () => {
  const rows = (...pairs) => pairs.map(([text, expected]) => [JSON.stringify(text), expected]);
  const refused = { issues: [expect.objectContaining({ path: 'v' })] };
  converts(c.decimal({ currency: 'USD' }), [
    ...rows(
      ...['$(5.00)', '(5.00) usd', '$-5.00', '− US$ 5.00', '$5.00- USD'].map((text) => [text, '-5.00']),
    ),
    ...rows(['$.50', '0.50'], ['($0.00)', '0.00'], ['+$5', '5']),
    ...rows(['$1,250', issue('ambiguous', /`locale`/)], ['1.250', issue('ambiguous', /`locale`/)]),
    ...rows(['CA$5', issue('value', /in USD/)], ['$5 CAD', issue('value', /in USD/)]),
    ...rows(
      ...['(-5)', '-5-', '(5', '5.-', '$5k', '$', '5 CR', '$5 $6', 'USD.5', '#5'].map((text) => [
        text,
        refused,
      ]),
    ),
    ['1.250', '1.250'],
  ]);
  converts(
    c.decimal({ currency: 'EUR', locale: 'de-DE' }),
    rows(['1.250,50\u00a0€', '1250.50'], ['EUR 3-', '-3'], ['5,- €', refused]),
  );
  converts(c.decimal({ currency: 'DKK', locale: 'en-GB' }), rows(['kr.100', '100'], ['kr. 1,000', '1000']));
  converts(c.decimal({ currency: 'JPY' }), rows(['￥500', '500'], ['¥500', '500']));
});

describe('an implied point', () => {
  const points = ['"12."', '"1.2e1"', '"12e0"', '1.2e1', '"0e5"'];
  converts(
    c.decimal({ scale: 2, implied: true }),
    points.map((json) => [json, issue('ambiguous', /`implied`/)]),
  );
  converts(c.decimal({ scale: 2, implied: true, locale: 'de-DE', currency: 'EUR' }), [
    ['"12,"', issue('ambiguous')],
    ['"001250-"', '-12.50'],
  ]);
});

describe('the remedy for what is no number', () => {
  test.each([
    ['"$1,250.00"', /`currency`.*`locale`/],
    ['"(12.00)"', /`currency`/],
    ['"5.00-"', /`currency`/],
    ['"PT1H30M"', /c\.duration/],
    ['"12 kg"', /c\.string.*\.catch/],
    ['{"Int64":4}', /\.from.*\.pipe/],
  ])('%s loses nothing', (json, remedy) => {
    const { message } = field(c.decimal(), json).issues[0];
    expect(message).toMatch(remedy);
    expect(message).not.toContain('nulls');
  });
  converts(c.number(), [
    ...['"N/A"', '"--"', '"(null)"', '"#N/A"'].map((json) => [json, issue('type', /`nulls`/)]),
    ['Infinity', issue('value', /\.nulls\(Infinity/)],
  ]);
});

test('c.number() counts the digits that a double loses', async () => {
  const drop = '0.30000000000000004\n1.50\n0.1000000000000000055\n4503599627370497.5\n3e-324';
  const { tally } = await convertDrop(feedOf(c.number()), drop);
  expect(Object.values(tally.coercions)).toEqual([{ rounded: 3 }]);
});

describe('c.base64', () => {
  const packed = (...pieces) =>
    `"${Buffer.concat(pieces.map((piece) => Buffer.from(piece))).toString('base64')}"`;
  converts(c.base64(c.string()), [
    ...['"Pz8/Pg=="', '"Pz8_Pg"', '"Pz8_Pg=="', '"Pz8/\\r\\nPg==\\n"'].map((json) => [json, '???>']),
    ['""', ''],
    [packed(gzipSync('a'), gzipSync('é')), 'aé'],
    ...['"Pz8/P"', '"Pz8/Ph=="', '"Pz8/Pg="', '"Pz8 Pg=="', '"Pg==Pg=="', '"Pz8/Pz8_"'].map((json) => [
      json,
      issue('value', /not base64/),
    ]),
    [packed([0xff]), issue('value', /UTF-8/)],
    [packed(gzipSync('abc').subarray(0, -1)), issue('value', /gzip/)],
    [packed(gzipSync('abc'), 'more'), issue('value', /gzip/)],
    ['1234', issue('type')],
  ]);
  converts(c.base64(c.list(c.int())).optional(), [
    [packed('[1,"2"]'), [1, 2]],
    [packed('["x"]'), issue('type', /"x"/, 'v[0]')],
    ['""', null],
  ]);

  test("what it expands to counts toward the record's limit", () => {
    const [half, over] = [9, 17].map((mebibytes) => packed(gzipSync(Buffer.alloc(mebibytes << 20, 'a'))));
    const converter = c.list(c.base64(c.redacted()));
    expect(field(converter, half)).toEqual(['...']);
    expect(field(converter, over)).toEqual(issue('limit', /16 MiB/, 'v[0]'));
    expect(field(converter, `[${half},${half}]`)).toEqual(issue('limit', /16 MiB/, 'v[1]'));
  });
});

test.each([
  ...['boolean', 'int', 'number', 'decimal', 'date', 'timestamp', 'duration'].map((name) => [
    () => c[name]({ strict: true }),
    `c.${name}(): there is no option "strict"`,
  ]),
  [() => c.base64(c.string(), { gzip: true }), 'there is no option "gzip"'],
  [() => c.decimal({ currency: '$' }), 'ISO 4217'],
  [() => c.boolean({ aliases: { ja: true, JA: false } }), 'both true and false'],
])('definition %# is refused', (make, message) => expect(make).toThrow(message));
