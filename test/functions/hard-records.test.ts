import { c, defineFeed, definePipeline } from 'oneshape';
import { ndjson, numbered, packed, range, sortedNumbers } from './support/items.js';
import { useRigs, type Rig } from './support/rig.js';

const createRig = useRigs();
const itemsOf = (n) => defineFeed({ name: 'items', record: c.object({ n }) });
/** Blocks as a loop would, without the CPU. */
const block = (milliseconds = Infinity) =>
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);

async function ingestWithin(rig: Rig, millisecondsLeft: number, text: string) {
  await rig.succeed('intake', await rig.upload('items/a.json', text));
  expect(await rig.invoke('normalize', rig.takeParts()[0]!, { millisecondsLeft })).toBe(true);
  return rig.receipt('items/a.json');
}

test.each([
  ['a function', packed(itemsOf(c.int().map((n) => (n === 2 && block(), n))))],
  ['a pattern', packed(itemsOf(c.int().map((n) => (n === 2 && /^(a+)+$/.test(`${'a'.repeat(60)}b`), n))))],
  [
    'a `where`',
    definePipeline({
      feeds: [itemsOf(c.int())],
      subscriptions: { clean: { where: ({ n }) => n !== 2 || !block() } },
    }),
  ],
])('a record that hangs %s is one reject, on the first try', async (_, config) => {
  const rig = await createRig(config);
  const receipt = await ingestWithin(rig, 5_000, ndjson(range(5).map((n) => ({ n: `${n}`, extra: 1 }))));
  expect(receipt).toMatchObject({ clean: 4, rejected: 1, unknownFields: { extra: 4 } });
  expect(await rig.rejects(receipt)).toMatchObject([{ index: 2, issues: [{ code: 'limit' }] }]);
  expect(sortedNumbers(rig.events())).toEqual([0, 1, 3, 4]);
});

test('a part that is too slow as a whole ends in a receipt, and a replay goes on from where it stopped', async () => {
  const rig = await createRig(packed(itemsOf(c.int().map((n) => (block(20), n)))));
  const receipt = await ingestWithin(rig, 2_000, numbered(100));
  expect(receipt.status).toBe('partial');
  expect((await rig.rejects(receipt)).at(-1)!.issues[0]!.message).toContain('used up the time');
  expect(await rig.replay(receipt)).toMatchObject({ status: 'clean', clean: 100 });
  expect(sortedNumbers(rig.events())).toEqual(range(100));
});

test("a part's rejects go into several files where they are too much for one", async () => {
  const rig = await createRig(
    itemsOf(
      c.list(
        c.custom(() => {
          throw new Error('x'.repeat(900));
        }),
      ),
    ),
  );
  const receipt = await rig.ingest('items/a.json', ndjson(range(600).map(() => ({ n: range(20) }))));
  expect(receipt.rejectFiles).toHaveLength(2);
  expect((await rig.rejects(receipt)).map(({ index }) => index)).toEqual(range(600));
});

test('a part that was cut before the feed needed its envelope is rejected, and a replay gives the real value', async () => {
  const feed = (fields: object) =>
    defineFeed({ name: 'items', records: 'list', record: c.object({ n: c.int(), ...fields }) });
  const rig = await createRig(feed({}));
  await rig.succeed('intake', await rig.upload('items/a.json', '{"currency":"EUR","list":[{"n":1}]}'));
  rig.deploy(feed({ currency: c.string().from(c.source.envelope('currency')).default('USD') }));
  await rig.finishParts();
  const receipt = await rig.receipt('items/a.json');
  expect(await rig.rejects(receipt)).toMatchObject([{ issues: [{ code: 'recut' }] }]);
  await rig.replay(receipt);
  expect(rig.events()).toMatchObject([{ data: { currency: 'EUR' } }]);
});
