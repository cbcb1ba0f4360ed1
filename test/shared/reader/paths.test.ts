import { gzipSync } from 'node:zlib';
import { c } from 'oneshape';
import { framesOf } from '../../../cli/run/spool.js';
import { convertDrop, streamOf } from '../../../harness/convert-drop.js';
import { Conversion } from '../../../shared/engine/conversion.js';
import { cut, feedOf, read } from '../../support/convert.js';

const json = JSON.stringify;
const base64 = (text) => Buffer.from(text).toString('base64');
const gzip = (text) => gzipSync(text).toString('base64');
const envelope = (path) => c.json().from(c.source.envelope(path));

async function convert(record, options, drop) {
  const { lines, rejects } = await convertDrop(feedOf(record, options), drop);
  return { records: lines.map((line) => JSON.parse(line)), issues: rejects.map(({ issues }) => issues[0]) };
}

test.each<[string, string, string, unknown[], string[]?]>([
  ['lists in lists', 'a.b', '{"a":[[{"b":1}],[[{"b":[2,3]}]]]}', [1, 2, 3]],
  ['[*] on one value', 'a[*].b', '{"a":{"b":1}}', [1]],
  ['[*] twice', 'a[*][*]', '{"a":[[1,2],[3]]}', [1, 2, 3]],
  ['* first', '*.x', '[{"u":{"x":1}}]\n{"u":{"x":2},"v":{"x":3}}', [1, 2, 3]],
  ['* twice', '*.*', '{"u":{"x":1,"y":2},"v":{}}', [1, 2]],
  ['members, lists too', 'u.*', '{"u":{"a":[1,2]}}', [[1, 2]]],
  ['the members of each item', 'u[*].*', '{"u":[{"a":1},{"b":2}]}', [1, 2]],
  [
    'an item that lacks the path',
    'a.b',
    '{"a":[{"b":1},\n{"c":2},\n7,{"b":3}]}',
    [1, 3],
    ['envelope@2', 'envelope@3'],
  ],
  ['text at the end, as one record', 'a', json({ a: '[1,2]' }), ['[1,2]']],
  ['text at the end, entered', 'a[*]', json({ a: '[1,2]' }), [1, 2]],
  ['lines inside text', 'a.b', json({ a: gzip('{"b":1}\n{"b":\n{"b":2}\n') }), [1, 2], ['syntax@1']],
  ['the other base64', 'a.b', json({ a: Buffer.from('{"b":"???>"}').toString('base64url') }), ['???>']],
  ['a line that is text', 'b', `${json('{"b":1}')}\n${json(base64('{"b":2}'))}`, [1, 2]],
  ['text that is no JSON', 'a.b', '{"a":"hello"}\n{"a":{"b":1}}', [1], ['envelope@1']],
  ['text that breaks off', 'a.b', `${json({ a: '{"b":[1,2,{"c' })}\n{"a":{"b":3}}`, [1, 2, 3], ['syntax@1']],
  ['gzip that breaks off', 'a.b', json({ a: gzip('{"b":[1,2]}').slice(0, -8) }), [], ['syntax@1']],
  [
    'bytes that are not UTF-8',
    'a.b',
    json({ a: base64(Buffer.from('{"b":"é"}', 'latin1')) }),
    [],
    ['encoding@1'],
  ],
])('a path reads %s', async (_, records, drop, expected, faults = []) => {
  expect(await read(drop, { records })).toMatchObject({ records: expected, faults });
});

describe('limits', () => {
  test('gzip in a field may not expand past the size of a record', async () => {
    const huge = Buffer.concat(Array(1000).fill(gzipSync(Buffer.alloc(1e6, ' ')))).toString('base64');
    const drop = json({ a: [huge, { b: 1 }] });
    expect(await read(drop, { records: 'a.b' })).toMatchObject({ records: [1], faults: ['limit@1'] });
  });

  test('text may be inside text only so often', async () => {
    const wrapped = (times) => (times === 0 ? '{"b":1}' : json(gzip(wrapped(times - 1))));
    expect((await read(`{"a":${wrapped(8)}}`, { records: 'a.b' })).records).toEqual([1]);
    expect((await read(`{"a":${wrapped(9)}}`, { records: 'a.b' })).faults).toEqual(['limit@1']);
  });

  test('each ancestor has 1 MiB of its own', async () => {
    const order = (no, size) => ({ lines: [{}], pad: 'x'.repeat(size), no });
    const drop = json({ pad: 'x'.repeat(9e5), orders: [order(1, 9e5), order(2, 11e5), order(3, 9e5)] });
    expect(
      await convert(c.object({ no: envelope('orders.no') }), { records: 'orders.lines' }, drop),
    ).toMatchObject({
      records: [{ no: 1 }, { no: 3 }],
      issues: [{ code: 'envelope' }, { code: 'limit' }],
    });
  });
});

describe('the envelope', () => {
  test('holds only the ancestors of the record', async () => {
    const drop = json({ by: { x: [{ r: [0], n: 1 }, json({ n: 2, r: 0 })] }, shop: 's' });
    const seen = c.custom((_, context) => [context.recordKey, context.envelope]);
    expect((await convert(seen, { records: 'by.*.r' }, drop)).records).toEqual(
      [1, 2].map((n) => ['x', { by: { x: { n, r: null } }, shop: 's' }]),
    );
  });

  test('is right for each item where it is wide, with and without a *', async () => {
    const wide = Object.fromEntries(Array.from({ length: 99 }, (_, n) => [`k${n}`, n]));
    const drop = json({ ...wide, by: { x: { n: 1, r: {} }, y: { r: {}, n: 2 } } });
    const record = c.object({
      n: envelope('by.*.n'),
      y: envelope('by.y.n').optional(),
      again: envelope('by.*.n'),
      k: envelope('k7'),
    });
    expect((await convert(record, { records: 'by.*.r' }, drop)).records).toEqual([
      { n: 1, y: null, again: 1, k: 7 },
      { n: 2, y: 2, again: 2, k: 7 },
    ]);
  });

  test('gives no default for a field that damage may have taken', async () => {
    const record = c.object({ n: envelope('a.n').default(0) });
    expect(await convert(record, { records: 'a.b' }, '{"a":[{"n":1,"b":{}},{"b":{},"n":2')).toMatchObject({
      records: [{ n: 1 }],
      issues: [{ code: 'envelope' }, { code: 'syntax' }],
    });
  });

  test('is waited for by `run`, however many records come before its end', async () => {
    const order = (no, count) => ({ lines: Array(count).fill({}), no });
    const page = (shop) => json({ orders: [order(1, 9_000), order(2, 3)], shop });
    const feed = feedOf(c.object({ no: envelope('orders.no'), shop: envelope('shop') }), {
      records: 'orders.lines',
    });
    const conversion = new Conversion(feed, { source: '', key: '', lookups: new Map() });
    const counts = {};
    for await (const frames of framesOf(
      streamOf(cut(Buffer.from(`${page('a')}\n${page('b')}`), [999])),
      feed,
    ))
      for (const { json } of frames.map((frame) => conversion.convert(frame)))
        counts[json] = (counts[json] ?? 0) + 1;
    expect(Object.entries(counts)).toEqual([
      ['{"no":1,"shop":"a"}', 9_000],
      ['{"no":2,"shop":"a"}', 3],
      ['{"no":1,"shop":"b"}', 9_000],
      ['{"no":2,"shop":"b"}', 3],
    ]);
  });

  test('of JSON inside text has references of its own', async () => {
    const drop = json({ x: 1, a: [{ b: { $ref: '#/x' } }, json({ x: 2, b: { $ref: '#/x' } })] });
    expect((await read(drop, { records: 'a.b', references: { key: '$ref' } })).records).toEqual([1, 2]);
  });
});

test.each<[string, string[]]>([
  ['{}', []],
  ['null', []],
  ['{"a":null}', []],
  ['{"a":""}', []],
  ['{"a":[{"b":null},null,{}]}', []],
  ['{"A":1,"a":{"b":null}}', []],
  ['{"a":5}', ['envelope@1']],
  ['{"a":"hello"}', ['envelope@1']],
  ['{"a":{"B":[1]}}', ['envelope@1']],
  ['{"a":nope}', ['syntax@1']],
])("with `empty: 'accept'`, %s has the rejects %j", async (drop, faults) => {
  expect(await read(drop, { records: 'a.b', empty: 'accept' })).toMatchObject({ records: [], faults });
});

describe('rows', () => {
  const header = { columns: 'header' };
  const beside = { records: 'rows', columns: c.source.envelope('names') };

  test.each<[string, object, string, unknown[], string[]?]>([
    ['a top-level list', header, '[["a","b"],[1,2],[3]]', [{ a: 1, b: 2 }, { a: 3 }]],
    ['a row on each line', { ...header, records: '$' }, '["a"]\n[1]\n[2]', [{ a: 1 }, { a: 2 }]],
    ['a header alone', header, '[["a"]]', []],
    ['a first row with no names', header, '[[1],\n[2]]', [], ['type@1', 'envelope@2']],
    [
      'a broken header',
      { ...header, records: '$' },
      '["a\n["x"]\n["y"]\n',
      [],
      ['syntax@1', 'envelope@2', 'envelope@3'],
    ],
    ['an object among them', header, '[["a"],\n{"a":1}]', [], ['type@2']],
    ['no names', beside, '{"rows":[[1]]}', [], ['envelope@1']],
    ['names that are no names', beside, '{"rows":[[1]],"names":[{"id":"a"}]}', [], ['envelope@1']],
  ])('%s', async (_, options, drop, records, faults = []) => {
    expect(await read(drop, options)).toMatchObject({ records, faults });
  });
});

test.each<[string, object, unknown]>([
  ["`records: 'orders.lines'`", {}, { orders: [{ lines: [{ id: 1 }] }] }],
  ["`records: 'orders.lines'`", { records: 'orders' }, { orders: [{ no: 1, lines: [{ id: 1 }] }] }],
  ["`records: 'data'`", {}, [{ page: 1, data: [{ id: 1 }] }]],
  ["`records: 'by.*[*]'`", {}, { by: { mail: [{ id: 1 }], sms: [] } }],
  ["`records: 'by.*[*]'`", { records: 'by.*' }, { by: { sms: [{ id: 1 }, { id: 2 }] } }],
  ["`records: 'Message.Records'`", {}, { Message: json({ Records: [{ id: 1 }] }) }],
  ["`records: 'Message[*]'`", { records: 'Message' }, { Message: json([{ id: 1 }, { id: 2 }]) }],
  ["`records: 'records.data.events'`", {}, { records: [{ data: gzip(json({ events: [{ id: 1 }] })) }] }],
  ["`records: 'rows'`, and `columns`", {}, { rows: [[1, 2]] }],
  ['`columns`', { records: 'rows' }, { rows: [['id', 'no']] }],
  ["`records: '$'`", {}, [1, 2]],
  ["`records: '$'`", { columns: 'header' }, ['id', 'no']],
  ['`skip`', {}, { index: { _id: '1' } }],
  ["`empty: 'accept'`", { records: 'results' }, { results: null }],
])('the message names %s, for a feed with %j', async (option, options, drop) => {
  const { issues } = await convert(c.object({ id: c.int(), no: c.int().optional() }), options, json(drop));
  expect(issues[0].message.split('.optional()')[0]).toContain(option);
});

test.each<[object, unknown, RegExp]>([
  [{ records: 'a' }, c.object({ k: c.string().from(c.source.recordKey) }), /have none/],
  [{ records: 'a.b' }, c.object({ k: envelope('a.*.k') }), /not below a \*/],
  [{ columns: c.source.envelope('names') }, c.json(), /there is none/],
  [{ columns: c.source.line }, c.json(), /"header" or c.source.envelope/],
  [{ records: 'a.*', columns: 'header' }, c.json(), /End it in \*\[\*\]/],
])('a feed that cannot work is refused: %j', (options, record, message) => {
  expect(() => feedOf(record, options)).toThrow(message);
});
