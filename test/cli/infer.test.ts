import { gzipSync } from 'node:zlib';
import Ajv from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { inferModule } from '../../cli/infer/infer.js';
import { oneshape, typeCheck } from '../../harness/cli.js';
import { convertDrop, streamOf } from '../../harness/convert-drop.js';
import { generateOrders } from '../../harness/orders.js';
import { scratch } from '../../harness/scratch.js';
import { variedPaths } from '../../harness/varied-paths.js';
import { loadConfig } from '../../infra/config-loader.js';
import { jsonSchemaOf } from '../../shared/feed/json-schema.js';
import { cut } from '../support/convert.js';

const file = scratch();
let modules = 0;

/** Infers a feed, loads the printed module, and runs it on the samples, all of which it must take. */
async function infer(drop, { records, keep = true } = {}) {
  const open = () => streamOf(cut(Buffer.from(drop), [65536]));
  const code = await inferModule([{ path: 'sample.json', open }], records, (line) => {
    expect(line).toMatch(/^Took the records from .*--records/);
  });
  const [feed] = loadConfig(file(keep ? `kept/${modules++}.ts` : 'passing.ts', code)).pipeline.feeds;
  const { lines, rejects, tally } = await convertDrop(feed, Buffer.from(drop));
  expect({ code, rejects, unknown: tally.unknownFields }).toEqual({ code, rejects: [], unknown: {} });
  return { code, feed, lines, clean: lines.map((line) => JSON.parse(line)) };
}

const ndjson = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');
const same = Symbol('unchanged');

test.each([
  ['one or many', 'v', [{ a: 1 }, [{ a: 2 }]], [[{ a: 1 }], [{ a: 2 }]]],
  ['numbered keys', 'v', [['a'], { 1: 'c', 0: 'b' }], [['a'], ['b', 'c']]],
  ['years as keys', 'v', [{ 2020: 1 }, { 2021: '2' }], [{ 2020: 1 }, { 2021: 2 }]],
  [
    'delimited text',
    'v',
    [[1, 2], '3,4'],
    [
      [1, 2],
      [3, 4],
    ],
  ],
  ['text with a comma', 'v', [['Oslo'], 'Lima, Peru'], [['Oslo'], ['Lima, Peru']]],
  ['numbers as text', 'n', ['1', 2, ''], [1, 2, null]],
  ['fractions as text', 'lat', ['59.9', 10.75], [59.9, 10.75]],
  ['money', 'price', ['9.50', 3], ['9.50', '3.00']],
  ['booleans as text', 'v', ['yes', 'no', true, 0], [true, false, true, false]],
  ['a country', 'v', ['NO', 'NO'], same],
  ['leading zeros', 'n', ['007', '12'], same],
  ['phone numbers', 'v', ['+4712345678', '+8613812345678'], same],
  ['long ids', 'id', ['12345678901234567890', '12345678901'], same],
  ['versions', 'version', ['1.2', '3'], same],
  ['versions under another name', 'n', ['1.10', '1.2'], same],
  [
    'timestamps',
    'v',
    [1709618820, '2024-03-05T08:07:00+02:00'],
    ['2024-03-05T06:07:00.000Z', '2024-03-05T06:07:00.000Z'],
  ],
  ['ten digits that are no time', 'count', [1709618820], same],
  ['times with no zone', 'v', ['2024-03-05 06:07:00'], same],
  ['a proven day-month order', 'v', ['13/01/2024', '02/03/2024'], ['2024-01-13', '2024-03-02']],
  ['an unproven one', 'v', ['01/02/2024', '02/03/2024'], same],
  ['stand-ins', 'v', ['7', 'N/A'], [7, null]],
  [
    'an id or the object',
    'v',
    ['u1', { id: 'u2', name: 'Bo' }],
    [
      { id: 'u1', name: null },
      { id: 'u2', name: 'Bo' },
    ],
  ],
  [
    'a marker in place of the object',
    'v',
    ['mirror', 'mirror', { version: '2' }],
    [
      { version: null, text: 'mirror' },
      { version: null, text: 'mirror' },
      { version: '2', text: null },
    ],
  ],
  [
    'key spellings',
    'v',
    [{ userId: 1 }, { user_id: 2 }, { userId: 3 }],
    [{ userId: 1 }, { userId: 2 }, { userId: 3 }],
  ],
  ['keys that differ in case within one object', 'v', [{ a: 1, A: 2 }], same],
  ['JSON inside text', 'v', ['{"n":"1"}', { n: 2 }], [{ n: 1 }, { n: 2 }]],
  [
    'a tagged union',
    'v',
    [
      { type: 'a', x: '1' },
      { type: 'b', y: true },
    ],
    [
      { type: 'a', x: 1 },
      { type: 'b', y: true },
    ],
  ],
  ['lists of varying depth', 'v', [[[1]], [[[2]]]], same],
  ['blank text for no list', 'v', [['a'], ''], [['a'], null]],
  ['an empty list for no object', 'v', [{ a: 1 }, []], [{ a: 1 }, null]],
  ['MongoDB', 'v', [{ $oid: 'ab' }, 'cd'], ['ab', 'cd']],
  ['XML', 'v', [{ '@xmlns': 'u', '#text': '1' }, { '@xsi:nil': 'true' }, '2'], [1, null, 2]],
  [
    'XML with attributes',
    'v',
    [{ '@unit': 'g', '#text': '1' }, '2'],
    [
      { '@unit': 'g', '#text': 1 },
      { '@unit': null, '#text': 2 },
    ],
  ],
  [
    '.NET',
    'v',
    [
      {
        $values: [
          { $type: 'S.Card, S', n: 1 },
          { $type: 'S.Cash, S', m: 2 },
        ],
      },
    ],
    [
      [
        { $type: 'Card', n: 1 },
        { $type: 'Cash', m: 2 },
      ],
    ],
  ],
])('%s', async (_, key, values, expected) => {
  const { clean, code } = await infer(ndjson(values.map((value) => ({ [key]: value }))), { records: '$' });
  expect(clean.map((record) => record[key])).toEqual(expected === same ? values : expected);
  expect(code).not.toContain('c.enum');
});

test.each([
  ['an envelope', '{"ok":true,"data":{"orders":[{"n":1},{"n":2}]}}', [{ n: 1 }, { n: 2 }]],
  ['envelopes on lines', '{"Records":[{"n":1}]}\n{"Records":[]}', [{ n: 1 }]],
  ['a record with a list', '{"id":1,"items":[{"n":1},{"n":2}]}', [{ id: 1, items: [{ n: 1 }, { n: 2 }] }]],
  [
    'records with lists, on lines',
    '{"order":7,"items":[{"n":1}]}\n{"order":8,"items":[]}',
    [
      { order: 7, items: [{ n: 1 }] },
      { order: 8, items: [] },
    ],
  ],
  ['arrays on lines', '[1,2]\n[3]', [[1, 2], [3]]],
  ['a DynamoDB export', '{"Item":{"n":{"N":"1"}}}', [{ n: 1 }]],
  ['shell notation', '{"n":NumberLong(1),"u":undefined}', [{ n: 1, u: null }]],
  [
    'references',
    '{"$id":"1","$values":[{"$id":"2","by":{"$id":"3","n":1}},{"$id":"4","by":{"$ref":"3"}}]}',
    [{ by: { n: 1 } }, { by: { n: 1 } }],
  ],
])('finds the records of %s', async (_, drop, records) => {
  expect((await infer(drop)).clean).toEqual(records);
});

test('a gzipped envelope larger than the sample still shows a variation in its last record', async () => {
  const rows = Array.from({ length: 14_000 }, (_, n) => ({ n: String(n + 1), pad: 'x'.repeat(1000) }));
  const { code, clean } = await infer(
    gzipSync(JSON.stringify({ rows: [...rows, { n: '007', pad: '', late: true }] })),
  );
  expect(clean.at(-1)).toEqual({ n: '007', pad: '', late: true });
  expect(code).toMatch(/Inferred from 14,001 records; the counts are of/);
});

test('keys that are data make a map, with the evidence beside it', async () => {
  const { code } = await infer(
    ndjson(Array.from({ length: 20 }, (_, i) => ({ by: { [`aws:key-${i}`]: i % 4 ? 'a' : ['b'] } }))),
  );
  expect(code).toMatch(/\/\/ values: list 5, text 15\n\s*by: c\.map\(c\.list\(c\.string\(\)\)\)/);
});

test('a feed from half of the benchmark orders takes the other half, with one type a path', async () => {
  const orders = [...generateOrders(2000)];
  const { feed, code } = await infer(orders.slice(0, 1000).join('\n'));
  const { lines, rejects } = await convertDrop(feed, orders.slice(1000).join('\n'));
  expect({ rejects, varied: variedPaths(lines) }).toEqual({ rejects: [], varied: [] });
  expect(code).toContain("c.tagged('kind'");
});

test('for arbitrary records, the feed loads and takes them all, as its schema says', async () => {
  const key = fc.oneof(
    fc.constantFrom(
      'type',
      'id',
      'ID',
      '0',
      '1',
      '',
      '__proto__',
      'constructor',
      'a.b',
      '"',
      "'",
      '\n',
      '*/',
      '\u2028',
      '${x}`',
      'class',
      'c',
      '#text',
      '$date',
      '$values',
    ),
    fc.string({ unit: 'binary', maxLength: 4 }),
  );
  const text = fc.oneof(
    key,
    fc.constantFrom(' ', '1', '1.50', 'true', 'N/A', '[1]', '{"a":1}', '["a', '2024-03-05', 'a,b'),
  );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      text,
      fc.jsonValue({ maxDepth: 0 }),
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(key, tie('value'), { maxKeys: 3 }),
    ),
  }));
  const records = fc.oneof(
    fc.array(value, { minLength: 1 }),
    fc.array(fc.record({ type: text, v: value, w: value }, { requiredKeys: ['v'] }), { minLength: 1 }),
  );
  await fc.assert(
    fc.asyncProperty(records, async (all) => {
      const { feed, clean } = await infer(JSON.stringify(all), { keep: false });
      const validate = new Ajv.default({ ownProperties: true }).compile(jsonSchemaOf(feed));
      // Ajv cannot see a property of that name.
      expect(
        clean.filter((record) => !JSON.stringify(record).includes('"__proto__"') && !validate(record)),
      ).toEqual([]);
      expect(clean).toHaveLength(all.length);
    }),
  );
});

test('the command reads standard input, and what it printed here type-checks', () => {
  const { status, stdout, stderr } = oneshape(['infer', '-'], {
    input: '{"a\\n*/":"1","class":{"a":1,"b":2,"c":3,"d":4,"e":5}}\n{"broken\n',
  });
  expect({ status, stderr }).toEqual({
    status: 0,
    stderr: expect.stringMatching(/^Left out 1 unreadable record, such as -:2:1/),
  });
  file('kept/command.ts', stdout);
  expect(
    typeCheck(file('kept/tsconfig.json', '{ "extends": "../../../tsconfig.json", "include": ["*.ts"] }')),
  ).toMatchObject({ stdout: '', status: 0 });
});

test('samples with no record give one clear line', () => {
  expect(oneshape(['infer', '-'], { input: 'a,b\n1,2\n' })).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/^oneshape: .*CSV.*\n$/),
  });
});
