import { c } from 'oneshape';
import { convertDrop } from '../../../harness/convert-drop.js';
import { feedOf, read } from '../../support/convert.js';

const byPath = { references: { key: 'ref' } };
const byId = { references: { key: '$ref', idKey: '$id' } };

test('a path may pass through references, or be a JSON Pointer', async () => {
  const drop =
    '[{"a/b":[5]},{"ref":"0"},{"ref":"1.a/b.0"},{"ref":"#/0/a~1b"},{"ref":"0.z"},{"ref":"0","x":1}]';
  expect(await read(drop, byPath)).toMatchObject({
    records: [{ 'a/b': [5] }, { 'a/b': [5] }, 5, [5], { ref: '0', x: 1 }],
    faults: ['reference@1'],
  });
});

test('each top-level value is its own document', async () => {
  expect((await read('{"a":1,"b":{"ref":"a"}}\n{"a":2,"b":{"ref":"a"}}', byPath)).records).toEqual([
    { a: 1, b: 1 },
    { a: 2, b: 2 },
  ]);
});

test('a long chain is followed', async () => {
  const chain = Array.from({ length: 20_000 }, (_, i) => ({ ref: String(i + 1) }));
  expect(new Set((await read(JSON.stringify([...chain, 'end']), byPath)).records)).toEqual(new Set(['end']));
});

test('a cycle is an issue only where it is read', async () => {
  const drop = '[{"$id":1,"n":1,"next":{"$ref":"1"}}]';
  expect((await read(drop, byId)).faults).toEqual(['reference@1']);
  const twice = await convertDrop(feedOf(c.object({ next: c.object({ n: c.int() }) }), byId), drop);
  expect(twice.lines).toEqual(['{"next":{"n":1}}']);
});

test.each(['boss', 'Boss', 'chief'])(
  'a reference to its own holder is read like any other, under %s',
  async (key) => {
    const boss = c.object({ n: c.int() }).from('boss', 'chief');
    const drop = `[{"$id":1,"n":1,"x":2,"${key}":{"$ref":1}}]`;
    const { lines, tally } = await convertDrop(feedOf(c.object({ boss }), byId), drop);
    expect(lines).toEqual(['{"boss":{"n":1}}']);
    expect(tally.unknownFields).toEqual({ n: 1, x: 1, 'boss.x': 1, [`boss.${key}`]: 1 });
  },
);

test('an id that two objects carry is ambiguous', async () => {
  expect((await read('[{"$id":1,"a":1},{"$id":1,"a":2},{"$ref":1}]', byId)).message).toMatch(/ambiguous/);
});

test('in a cut-off document, only records with references are rejected', async () => {
  expect(await read('[{"a":1},{"a":{"ref":"0.a"}},{"a"', byPath)).toMatchObject({
    records: [{ a: 1 }],
    faults: ['reference@1', 'syntax@1'],
  });
});

const nested = c.byType({ string: c.string(), array: c.list(c.lazy(() => nested)) });

test.each([
  ['c.json', c.json()],
  ['a recursive converter', nested],
])('expansion past the record limit is refused in %s', async (_, record) => {
  const levels = Array.from({ length: 30 }, (_, i) => Array(9).fill({ ref: `levels.${i}` }));
  const drop = JSON.stringify({
    levels: ['laugh'.repeat(20), ...levels],
    r: [{ ref: 'levels.30' }, { ref: 'levels.1' }],
  });
  const { lines, rejects } = await convertDrop(feedOf(record, { ...byPath, records: 'r' }), drop);
  expect(rejects).toMatchObject([{ index: 0, issues: [{ code: 'limit' }] }]);
  expect(lines).toHaveLength(1);
});
