import { readFileSync } from 'node:fs';
import { c, defineFeed, definePipeline } from 'oneshape';
import { decodeMessage } from 'oneshape/consumer';
import { collect } from '../../functions/concurrency.js';
import { identifyDrop } from '../../functions/drop.js';
import { openPart } from '../../shared/reader/parts/part-format.js';
import { isS3 } from './support/proxy.js';
import { useRigs, type Rig } from './support/rig.js';

// What is queued or stored outlives a deploy, and users' code reads some of it. These fixtures must
// not be edited to make a test pass: a change needs a new format, and this one must stay readable.
const fixture = (name: string) =>
  JSON.parse(readFileSync(new URL(`../fixtures/format-1/${name}.json`, import.meta.url), 'utf8'));

const createRig = useRigs();
const KEY = 'items/a b.json';
const LAST_MODIFIED = 'Thu, 01 Jan 2026 00:00:00 GMT';
const TEXT = `{"n":"1","extra":true}\n{"n":"two"}\n{"n":3,"note":"${'x'.repeat(1_000)}"}\n`;
const ANY_TIME = { finishedAt: expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/) };

/** The wording of an issue is no part of the format, and nor is the hash that depends on it. */
const withoutWording = (value: unknown) =>
  JSON.parse(
    JSON.stringify(value, (key, member) => (key === 'message' ? '…' : member)).replace(
      /-\w{16}\.ndjson/g,
      '-hash.ndjson',
    ),
  );

function pipelineOf(n: ReturnType<typeof c.int>) {
  const feed = defineFeed({ name: 'items', record: c.object({ n, note: c.string().optional() }) });
  return definePipeline({ feeds: [feed], subscriptions: { single: {}, packed: { pack: true } } });
}

/** A rig whose drop has the same id each time. */
async function createFixedRig(name: string) {
  const rig = await createRig(pipelineOf(c.int()), { name, maxMessageBytes: 1_024 });
  rig.intercept = async (request, forward) => {
    const reply = await forward();
    const isDrop = isS3(request, 'HeadObject', KEY) || isS3(request, 'GetObject', KEY);
    return isDrop ? { ...reply, headers: { ...reply.headers, 'last-modified': LAST_MODIFIED } } : reply;
  };
  return rig;
}

const parsed = (bodies: string[]) => bodies.map((body) => JSON.parse(body));
/** A part's bytes have a format of their own, and the fixture's must give the frames that today's do. */
const withFrames = (message) => ({
  ...message,
  part: {
    ...message.part,
    bytes: openPart(Buffer.from(message.part.bytes, 'base64')).map(({ bytes, start, end, ...rest }) => ({
      ...rest,
      text: bytes.toString('utf8', start, end),
    })),
  },
});
const stored = async (rig: Rig, folder: string) => {
  const [{ key }] = await collect(rig.state.list(folder));
  return { key, content: JSON.parse((await rig.state.read(key))!.bytes.toString()) };
};

test('format 1 is what the pipeline writes', async () => {
  const rig = await createFixedRig('pinned');
  await rig.succeed('intake', await rig.upload(KEY, TEXT));
  const parts = rig.takeParts();
  await rig.succeed('normalize', ...parts);
  const receipt = await rig.receipt(KEY);
  const bodies = [...rig.messages('single'), ...rig.messages('packed')];

  expect(parsed(parts).map(withFrames)).toEqual([withFrames(fixture('part-message'))]);
  expect(withoutWording(receipt)).toEqual({ ...fixture('receipt'), ...ANY_TIME });
  expect(withoutWording(await rig.rejects(receipt))).toEqual([fixture('reject')]);
  expect(withoutWording(await stored(rig, 'markers/'))).toEqual(fixture('marker'));
  expect(bodies).toEqual(
    ['message', 'message-with-dataref', 'message-packed'].map((name) => JSON.stringify(fixture(name))),
  );
  expect((await decodeMessage(bodies[2])).map(({ data }) => data.n)).toEqual([1, 3]);

  // A replay goes by the stored marker, and through a manifest.
  rig.deploy(pipelineOf(c.string().map((text) => Number(text) || 2)));
  await rig.deliver(JSON.stringify(fixture('run-request')));
  const manifest = await stored(rig, 'manifests/');
  const expected = fixture('manifest');
  expected.content.run.id = expect.stringMatching(/^1-\w{12}$/);
  expect(manifest).toEqual(expected);
  expect(rig.events('single').slice(2)).toMatchObject([{ id: fixture('reject').id, data: { n: 2 } }]);
});

test("a versioned drop's id depends on its bucket, key and version alone", () => {
  const drop = { bucket: 'drops', key: KEY, versionId: 'v1', etag: 'any', lastModified: 'any' };
  expect(identifyDrop(drop).id).toBe('be0696e8db2aeaf73cc90cc62210ec2e');
});
