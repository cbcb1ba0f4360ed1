import { DeleteObjectCommand } from '@aws-sdk/client-s3';
import fc from 'fast-check';
import { c, defineFeed } from 'oneshape';
import { anyDrop, feedText } from '../shared/reader/forms.js';
import { items, lenientItems, numbered, packed, range, sortedNumbers } from './support/items.js';
import { useRigs } from './support/rig.js';

const createRig = useRigs();

test('only the rejects are published, under their ids, however many parts and replays it takes', async () => {
  const rig = await createRig(packed(items));
  const isBad = (n: number) => n % 7 === 0 || (n >= 4_990 && n < 5_010);
  const first = await rig.ingest('items/a.json', `${numbered(11_000, isBad)}{"n":"11000 apples"}`);
  const rejectedIds = (await rig.rejects(first)).map(({ id }) => id);

  const unchanged = await rig.replay(first);
  expect(unchanged).toMatchObject({ revision: 1, clean: first.clean, rejected: first.rejected });
  expect(rig.events()).toHaveLength(first.clean);

  rig.deploy(packed(lenientItems));
  const better = await rig.replay(unchanged);
  expect(better).toMatchObject({ status: 'partial', read: 11_001, rejected: 1 });
  expect(await rig.rejects(better)).toMatchObject([{ index: 11_000, id: rejectedIds.at(-1) }]);

  rig.deploy(packed(defineFeed({ name: 'items', record: c.object({ n: c.string().map(parseFloat) }) })));
  expect(await rig.replay(better)).toMatchObject({
    status: 'clean',
    clean: 11_001,
    deliveries: { clean: 11_001 },
    rejectFiles: [],
  });
  expect(sortedNumbers(rig.events())).toEqual(range(11_001));
  expect(
    new Set(
      rig
        .events()
        .slice(first.clean)
        .map(({ id }) => id),
    ),
  ).toEqual(new Set(rejectedIds));
});

test('a repeated request replays once', async () => {
  const rig = await createRig(items);
  const receipt = await rig.ingest('items/a.json', '{"n":0}\n{"n":1.5}');
  rig.deploy(lenientItems);
  await rig.replay(receipt);
  expect(await rig.replay(receipt)).toMatchObject({ revision: 1, clean: 2 });
  expect(sortedNumbers(rig.events())).toEqual([0, 1]);
});

test('coercions and unknown fields are not counted twice', async () => {
  const rig = await createRig(items);
  const text = '{"n":"0","extra":1}\n{"n":"1.5","extra":1}';
  const first = await rig.ingest('items/a.json', text);
  rig.deploy(lenientItems);
  const { coercions, unknownFields } = await rig.ingest('items/b.json', text);
  expect(unknownFields).toEqual({ extra: 2 });
  expect(await rig.replay(first)).toMatchObject({ coercions, unknownFields });
});

test('a record keeps its id when the encoding is corrected', async () => {
  const record = c.object({ name: c.string() });
  const rig = await createRig(defineFeed({ name: 'people', record }));
  const first = await rig.ingest(
    'people/a.json',
    Buffer.from('{"name":"Zoë"}\n{"name":"Al"}\n{"name":"René"}\n', 'latin1'),
  );
  const rejectedIds = (await rig.rejects(first)).map(({ id }) => id);
  rig.deploy(defineFeed({ name: 'people', record, encoding: 'windows-1252' }));
  expect(await rig.replay(first)).toMatchObject({ status: 'clean', clean: 3 });
  expect(rig.events()).toMatchObject([
    { data: { name: 'Al' } },
    { id: rejectedIds[0], data: { name: 'Zoë' } },
    { id: rejectedIds[1], data: { name: 'René' } },
  ]);
});

test('one reject may become many records', async () => {
  const rig = await createRig(items);
  const first = await rig.ingest('items/a.json', '{"data":[{"n":0},{"n":1}]}');
  rig.deploy(defineFeed({ name: 'items', records: 'data', record: c.object({ n: c.int() }) }));
  expect(await rig.replay(first)).toMatchObject({ status: 'clean', read: 2 });
  expect(sortedNumbers(rig.events())).toEqual([0, 1]);
});

test('a drop that no feed took is run once one does', async () => {
  const rig = await createRig(defineFeed({ name: 'other', record: c.json() }));
  const again = await rig.replay(await rig.ingest('items/a.json', numbered(2)));
  expect(again).toMatchObject({ status: 'rejected', read: 1, replayRefusal: { code: 'no_feed' } });
  rig.deploy(items);
  const receipt = await rig.replay(again);
  expect(receipt).toMatchObject({ status: 'clean', feed: 'items', read: 2 });
  expect(receipt).not.toHaveProperty('replayRefusal');
});

test.each([
  ['other records', '{"n":0,"data":[{"n":1},{"n":2}]}\n{"data":{"n":3}}', [1, 2, 3]],
  ['as many records in other places', '{"n":0,"data":{"n":1}}\n{"n":0}\n{"data":{"n":3},"n":0.5}', [1, 3]],
  [
    'as many records between the same two places',
    '{"n":0}\n{"n":0,"data":{"n":1}}\n{"n":0}\n{"data":{"n":3}}',
    [1, 3],
  ],
])('a feed that finds %s sends nothing, unless told to send the whole drop', async (_, text, numbers) => {
  const rig = await createRig(items);
  const first = await rig.ingest('items/a.json', text);
  rig.messages('clean').length = 0;
  rig.deploy(defineFeed({ name: 'items', records: 'data', record: c.object({ n: c.int() }) }));

  const refused = await rig.replay(first);
  const replayRefusal = { code: 'recut', path: '', message: expect.stringContaining('--whole') };
  expect(refused).toEqual({ ...first, revision: 1, finishedAt: expect.any(String), replayRefusal });
  expect(rig.events()).toEqual([]);

  const whole = await rig.replay(refused, { whole: true });
  expect(whole).toMatchObject({ clean: numbers.length, deliveries: { clean: numbers.length } });
  await rig.replay(whole, { whole: true });
  expect(sortedNumbers(rig.events())).toEqual(numbers);
});

test('a drop that is gone keeps its counts and rejects, and says why nothing was sent', async () => {
  const rig = await createRig(items);
  const first = await rig.ingest('items/a.json', '{"n":0}\n{"n":1.5}');
  await rig.drops.s3.send(new DeleteObjectCommand({ Bucket: rig.drops.name, Key: 'items/a.json' }));
  rig.deploy(lenientItems);
  const receipt = await rig.replay(first, { whole: true });
  expect(receipt).toMatchObject({ clean: 1, rejected: 1, replayRefusal: { code: 'unavailable' } });
  expect(await rig.rejects(receipt)).toMatchObject([{ raw: '{"n":1.5}' }]);
  expect(rig.events()).toHaveLength(1);
});

test.each([
  ['a zip', 'nested', 'zip'],
  ['a nested path', 'nested', 'plain'],
  ['records inside text', 'inside', 'plain'],
])('replay sends exactly the mended records of %s', async (_, form, packing) => {
  const feedWith = (n: string) => packed(defineFeed(new Function('c', `return ${feedText(form, n)}`)(c)));
  const drop = anyDrop({ forms: [form], packings: [packing], values: fc.constant(40) });
  const [{ bytes, records }] = fc.sample(drop, { seed: 1, numRuns: 1 });
  const mended = records.filter(({ n }) => n % 1 !== 0);
  expect(mended.length).toBeGreaterThan(5);

  const rig = await createRig(feedWith('c.int()'));
  const first = await rig.ingest(`${form}/a`, bytes);
  const rejectedIds = (await rig.rejects(first)).map(({ id }) => id);
  rig.deploy(feedWith('c.number()'));
  expect(await rig.replay(first)).toMatchObject({ status: 'clean', clean: records.length });
  const resent = rig.events().slice(first.clean);
  expect(resent.map(({ data }) => data)).toEqual(mended);
  expect(resent.map(({ id }) => id)).toEqual(rejectedIds);
  expect(new Set(rig.events().map(({ id }) => id)).size).toBe(records.length);
});
