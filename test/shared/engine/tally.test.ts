import { c } from 'oneshape';
import { convertDrop } from '../../../harness/convert-drop.js';
import { feedOf } from '../../support/convert.js';

test('coercions and unknown fields of clean records are counted by folded path', async () => {
  const feed = feedOf(
    c.object({ by: c.map(c.list(c.object({ n: c.int() }))), w: c.int().from('size.w').default(0) }),
  );
  const drop =
    '{"by":{"a":{"n":"1","x":1},"b":[{"N":"2","x":1}]},"size":{"w":1,"h":2}}\n{"by":{},"y":1}\n{"by":{"a":{"n":"1"}},"size":{"w":"bad"},"z":1}';
  expect((await convertDrop(feed, drop)).tally).toEqual({
    coercions: { 'by.*': { wrapped: 1 }, 'by.*[].n': { from_text: 2, key_spelling: 1 }, w: { default: 1 } },
    unknownFields: { 'by.*[].x': 2, 'size.h': 1, y: 1 },
  });
});

test('a tag, and keys that a nested field reads, are not unknown', async () => {
  const grouped = c.object({
    p: c.object({ x: c.int() }).from(c.source.self),
    q: c.object({ y: c.int() }).from(c.source.self),
  });
  expect(
    (await convertDrop(feedOf(c.tagged('t', { a: grouped })), '{"T":"a","x":1,"y":2,"z":3}')).tally
      .unknownFields,
  ).toEqual({ z: 1 });
});

test('endless unknown keys keep the tally small and its total exact', async () => {
  const drop = Array.from({ length: 5000 }, (_, i) => `{"${'k'.repeat(i % 500)}${i}":1}`).join('\n');
  const { unknownFields } = (await convertDrop(feedOf(c.object({})), drop)).tally;
  expect(JSON.stringify(unknownFields).length).toBeLessThan(20_000);
  expect(Object.values(unknownFields).reduce((sum, count) => sum + count)).toBe(5000);
});

test('a converter that stands at several paths, or serves several drops, is counted at each', async () => {
  const point = c.object({ n: c.int() });
  const feed = feedOf(c.object({ from: point, to: point }));
  const drop = '{"from":{"n":"1"},"to":{"n":"2"}}\n{"from":{"n":1},"to":{"N":"2"}}';
  const coercions = { 'from.n': { from_text: 1 }, 'to.n': { from_text: 2, key_spelling: 1 } };
  for (let i = 0; i < 2; i++) expect((await convertDrop(feed, drop)).tally.coercions).toEqual(coercions);
});

test.each([
  ['"3.50"', {}],
  ['"-3.50"', {}],
  ['"3.5"', { respelled: 1 }],
  ['"-3.5"', { respelled: 1 }],
  ['" 3.50"', { respelled: 1 }],
  ['"3.505"', { respelled: 1, rounded: 1 }],
  ['3.5', { from_number: 1 }],
])('the amount %s counts as respelled only if its text changes', async (json, kinds) => {
  const feed = feedOf(c.object({ v: c.decimal({ scale: 2, round: 'down' }) }));
  expect((await convertDrop(feed, `{"v":${json}}`)).tally.coercions.v ?? {}).toEqual(kinds);
});
