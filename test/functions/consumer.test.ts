import { jest } from '@jest/globals';
import { CloudEvent } from 'cloudevents';
import { build } from 'esbuild';
import fc from 'fast-check';
import { c, defineFeed, definePipeline, ExactNumber } from 'oneshape';
import { createConsumer, decodeMessage } from 'oneshape/consumer';
import { root } from '../../harness/scratch.js';
import { items, lenientItems, ndjson, numbered, packed } from './support/items.js';
import { errorReply } from './support/proxy.js';
import { useRigs } from './support/rig.js';

const createRig = useRigs();
const anything = defineFeed({ name: 'any', records: '$', record: c.json() });
const bothWays = definePipeline({ feeds: [anything], subscriptions: { single: {}, packed: { pack: true } } });
const batchOf = (bodies: string[]) => ({
  Records: bodies.map((body, index) => ({ messageId: `m${index}`, body })),
});

let logged: string[];
beforeEach(() => {
  logged = [];
  jest.spyOn(console, 'error').mockImplementation((line) => logged.push(line));
});
afterEach(() => jest.restoreAllMocks());

test.each(['single', 'packed'])(
  '%s messages are valid CloudEvents, and decode to their records',
  async (name) => {
    const rig = await createRig(bothWays, { maxMessageBytes: 1_024 });
    const deep = JSON.parse('['.repeat(256) + ']'.repeat(256));
    const records = [{ a: 1 }, null, [], { big: '\uffff'.repeat(1_000) }, deep];
    const { drop, source } = await rig.ingest('any/a b.json', ndjson(records));

    expect(rig.events(name).map((event) => new CloudEvent(event).validate())).toEqual(
      records.map(() => true),
    );
    expect(rig.events(name).filter(({ dataref }) => dataref)).toHaveLength(1);
    const events = await Promise.all(rig.messages(name).map((body) => decodeMessage(body)));
    const attributes = { specversion: '1.0', source, type: 'any', time: drop.lastModified };
    expect(events.flat()).toEqual(
      records.map((data) => ({ ...attributes, id: expect.stringContaining(drop.id), data })),
    );
  },
);

test('a number that a double would change reaches the consumer with its digits', async () => {
  const rig = await createRig(anything);
  await rig.ingest('any/a.json', '[12345678901234567890, 1.5]');
  const [{ data }] = await decodeMessage(rig.messages('clean')[0]);
  expect(data[0]).toBeInstanceOf(ExactNumber);
  expect([String(data[0]), data[1]]).toEqual(['12345678901234567890', 1.5]);
});

test('a double stays a plain number, as its type says', async () => {
  const rig = await createRig(packed(lenientItems));
  const doubles = fc.sample(fc.double({ noNaN: true, min: -1e15, max: 1e15 }), { seed: 1, numRuns: 200 });
  const records = [0.1 + 0.2, 1e21, 1.5e300, 2 ** 53, ...doubles].map((n) => ({ n: n + 0 }));
  await rig.ingest('items/a.json', ndjson(records));
  expect((await decodeMessage(rig.messages('clean')[0])).map(({ data }) => data)).toEqual(records);
});

test('a failing record fails its message alone, and those packed behind it are still handled', async () => {
  const rig = await createRig(packed(items));
  await rig.ingest('items/a.json', numbered(3));
  await rig.ingest('items/b.json', '{"n":3}');
  const handled: number[] = [];
  const consumer = createConsumer<typeof items>(async ({ n }) => {
    if (n === 1) throw new Error('no stock');
    handled.push(n);
  });
  expect(await consumer(batchOf(rig.messages('clean')))).toEqual({
    batchItemFailures: [{ itemIdentifier: 'm0' }],
  });
  expect(handled).toEqual([0, 2, 3]);
  expect(logged.map((line) => JSON.parse(line))).toMatchObject([
    { message: 'no stock', id: rig.events()[1].id },
  ]);
});

test('a big record that cannot be fetched fails its message, and the client can be brought', async () => {
  const rig = await createRig(anything, { maxMessageBytes: 1_024 });
  await rig.ingest('any/a.json', JSON.stringify('x'.repeat(2_000)));
  rig.intercept = async (request) => errorReply(request, 404, 'NoSuchKey');
  const handle = jest.fn();
  const batch = batchOf(rig.messages('clean'));

  expect((await createConsumer(handle)(batch)).batchItemFailures).toHaveLength(1);
  expect(logged[0]).toContain('Big records expire');
  expect((await createConsumer(handle, { s3: rig.state.s3 })(batch)).batchItemFailures).toEqual([]);
  expect(handle.mock.calls.map(([record]) => record)).toEqual(['x'.repeat(2_000)]);
});

test('messages that are not events fail, and are not quoted in the log', async () => {
  const handle = jest.fn();
  const bodies = ['secret', '{"secret":1}', '[null]', '{"specversion":"1.0","id":"a"}'];
  expect((await createConsumer(handle)(batchOf(bodies))).batchItemFailures).toHaveLength(4);
  expect(handle).not.toHaveBeenCalled();
  expect(logged).toHaveLength(4);
  expect(logged.join()).not.toContain('secret');
});

test('the example consumer bundles no CDK, emulator, command line or pipeline code', async () => {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: ['examples/consumer/billing.ts'],
    bundle: true,
    platform: 'node',
    write: false,
    metafile: true,
  });
  const inputs = Object.keys(metafile.inputs);
  expect(inputs).toContain('functions/consumer/index.ts');
  expect(inputs.filter((path) => /^(cli|infra)\/|aws-cdk|fauxqs|client-sqs|powertools/.test(path))).toEqual(
    [],
  );
});
