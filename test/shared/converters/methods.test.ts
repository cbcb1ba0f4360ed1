import { c } from 'oneshape';
import { convertDrop } from '../../../harness/convert-drop.js';
import { jsonSchemaOf } from '../../../shared/feed/json-schema.js';
import { converts, feedOf, field, issue } from '../../support/convert.js';

const schemaOf = (converter, options) => jsonSchemaOf(feedOf(c.object({ v: converter }), options));

describe('.pipe', () => {
  const number = c.string({ replace: { '%': '' } }).pipe(c.int({ max: 100 }).optional());
  converts(number, [
    ['"7%"', 7],
    ['"%"', null],
    ['"101%"', issue('value')],
    ['{}', issue('type')],
    [undefined, issue('missing')],
  ]);
  converts(c.string().default('3').pipe(c.int()), [[undefined, 3]]);
  converts(c.list(c.string().omitIf('x').pipe(c.int())), [['["1","x"]', [1]]]);
  converts(c.json().pipe(c.decimal()), [['1.10', '1.10']]);

  test("has the last converter's schema", () => {
    expect(schemaOf(number)).toEqual(schemaOf(c.int({ max: 100 }).optional()));
  });

  test.each([c.string(), c.custom((raw) => raw), c.string({ escapeHtml: false })])(
    "applies the feed's text rules once",
    (first) => {
      expect(field(c.list(first.pipe(c.string())), '["<",">"]', { text: { escapeHtml: true } })).toEqual([
        '&lt;',
        '&gt;',
      ]);
    },
  );
});

describe("the feed's text rules around .pipe", () => {
  const text = { urlDecode: true, escapeHtml: true };
  converts(c.string().pipe(c.list(c.string())), [['"[%22%2541<%22]"', ['%41&lt;']]], { text });
});

describe('.catch', () => {
  converts(c.object({ n: c.int().from('n', 'box.n').catch(0) }), [
    ['{"n":"x"}', { n: 0 }],
    ['{"n":1,"n":2}', { n: 0 }],
    ['{"box":7}', { n: 0 }],
    ['{"box":"{\\"n"}', { n: 0 }],
    ['{}', issue('missing', /./, 'v.n')],
    ['{"n":null}', issue('missing', /./, 'v.n')],
  ]);
  converts(c.map(c.int().catch(0)), [['{"a":1,"a":2,"b":3}', { a: 0, b: 3 }]]);
  converts(c.tagged('kind', { a: c.object({ n: c.int() }).catch({ n: 0 }) }), [
    ['{"kind":"a"}', { kind: 'a', n: 0 }],
  ]);

  test('takes any number of issues, and leaves those of other fields', () => {
    const record = c.object({ a: c.int(), list: c.list(c.object({ n: c.int() })).catch([]), b: c.int() });
    const json = JSON.stringify({ a: 'x', list: Array(50).fill({}), b: 'x' });
    expect(field(record, json).issues.map(({ path }) => path)).toEqual(['v.a', 'v.b']);
  });

  test('counts `caught`, and nothing of what it replaced', async () => {
    const record = c.object({ v: c.object({ a: c.int(), b: c.int() }).catch({ a: 0, b: 0 }) });
    const { tally } = await convertDrop(feedOf(record), '{"v":{"a":"1","b":"x","c":1}}');
    expect(tally).toEqual({ coercions: { v: { caught: 1 } }, unknownFields: {} });
  });

  test('hides no limit', () => {
    const nested = () => c.list(c.lazy(nested));
    expect(field(nested().catch([]), '1').issues).toMatchObject([{ code: 'limit' }]);
    expect(field(c.list(c.json()).catch([]), `"${'['.repeat(300)}"`)).toEqual(issue('limit'));
  });
});

describe('Infinity', () => {
  converts(c.number().nulls(Infinity).optional(), [
    ['Infinity', null],
    ['-Infinity', issue('value', /nulls\(Infinity, -Infinity\)/)],
  ]);
  converts(c.json(), [['[Infinity]', issue('value', /nulls: \[Infinity/, 'v[0]')]]);
  converts(c.json(), [['[Infinity,-Infinity]', [null, null]]], { nulls: [Infinity, -Infinity] });
});

describe('the schema', () => {
  test('names a given value only where the converter would not give it', () => {
    const { properties } = schemaOf(c.object({ a: c.int({ min: 1 }).default(1), b: c.int().catch(0.5) }))
      .properties.v;
    expect(properties).toEqual({
      a: { type: 'integer', minimum: 1 },
      b: { anyOf: [{ type: 'integer' }, { const: 0.5 }] },
    });
  });

  test('is the same for an object with positions or exact keys', () => {
    const plain = schemaOf(c.object({ a: c.int() }));
    expect(schemaOf(c.object({ a: c.int() }, { arrays: 'positions', keys: 'exact' }))).toEqual(plain);
  });

  test('with omitNulls, requires just the fields that are never null', () => {
    const tree = c.object({ n: c.int().optional(), kids: c.list(c.lazy(() => tree)) });
    const schema = schemaOf(
      c.lazy(() => tree),
      { omitNulls: true },
    );
    expect([schema.required, schema.$defs.recursive1.required]).toEqual([['v'], ['kids']]);
  });
});

test.each(
  Object.entries({
    base64: [c.string()],
    byFields: [[c.object({}), c.object({})]],
    byType: [{ number: c.int() }],
    constant: [1],
    custom: [String],
    enum: [['a']],
    flags: [{ a: 1 }],
    lazy: [c.int],
    list: [c.int()],
    lookup: ['a.json', c.int()],
    map: [c.int()],
    object: [{}],
    redacted: ['*'],
    tagged: ['kind', { a: c.object({}) }],
    ...Object.fromEntries(
      'boolean date decimal duration int json number string timestamp'.split(' ').map((name) => [name, []]),
    ),
  }),
)('c.%s() refuses an option that it does not know', (name, args) => {
  expect(() => c[name](...args)).not.toThrow();
  expect(() => c[name](...args, { strange: true })).toThrow(/no option "strange"/);
});
