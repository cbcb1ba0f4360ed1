import { gzipSync } from 'node:zlib';
import { DeleteObjectCommand } from '@aws-sdk/client-s3';
import { c, defineFeed } from 'oneshape';
import { s3Event } from './support/events.js';
import { items, numbered, packed, range, sortedNumbers } from './support/items.js';
import { entriesOf, errorReply, isS3 } from './support/proxy.js';
import { useRigs, type Rig } from './support/rig.js';

const createRig = useRigs();

const writes = (rig: Rig) => rig.requests.filter((request) => isS3(request, 'PutObject'));
const remove = (rig: Rig, Key: string) =>
  rig.drops.s3.send(new DeleteObjectCommand({ Bucket: rig.drops.name, Key }));

async function expectRefused(rig: Rig, key: string, code: string, message: RegExp) {
  const receipt = await rig.receipt(key);
  expect(receipt).toMatchObject({ status: 'rejected', read: 1, clean: 0, rejected: 1 });
  expect(await rig.rejects(receipt)).toMatchObject([
    { issues: [{ code, message: expect.stringMatching(message) }] },
  ]);
  expect(rig.messages('parts')).toEqual([]);
  expect(rig.messages('clean')).toEqual([]);
  return receipt;
}

describe('events', () => {
  test('a key is form-decoded once, and its source is percent-encoded', async () => {
    const rig = await createRig(items);
    const receipt = await rig.ingest('items/a b+c=é %20.json', '{"n":1}');
    expect(receipt.source).toBe(`s3://${rig.drops.name}/items/a%20b%2Bc%3D%C3%A9%20%2520.json`);
    expect(rig.events()).toMatchObject([{ source: receipt.source, data: { n: 1 } }]);
  });

  test("EventBridge's keys are not decoded, and name the same drop", async () => {
    const rig = await createRig(items);
    const key = 'items/a+b%20.json';
    const direct = await rig.upload(key, '{"n":1}');
    const detail = { bucket: { name: rig.drops.name }, object: { key } };
    await rig.deliver(JSON.stringify({ source: 'aws.s3', 'detail-type': 'Object Created', detail }));
    await rig.deliver(direct);
    expect(await rig.receipts()).toMatchObject([{ clean: 1 }]);
    expect(rig.events()).toHaveLength(1);
  });

  test('test events, removals, folder markers, lookups and keys outside the prefix cost no request', async () => {
    const rig = await createRig(items, { dropPrefix: 'in/' });
    const created = (key: string) => s3Event({ bucket: rig.drops.name, key });
    await rig.succeed(
      'intake',
      JSON.stringify({ Service: 'Amazon S3', Event: 's3:TestEvent' }),
      created('in/items/a.json').replace('ObjectCreated:Put', 'ObjectRemoved:Delete'),
      ...['in/items/', 'in/lookups/codes.json', 'items/a.json'].map(created),
    );
    expect(rig.requests).toEqual([]);
  });

  test('feeds match the key without the drop prefix', async () => {
    const rig = await createRig(items, { dropPrefix: 'in/' });
    expect(await rig.ingest('in/items/a.json', '{"n":1}')).toMatchObject({ feed: 'items', clean: 1 });
  });

  test.each([
    ['text', 'secret'],
    ['other JSON', '{"secret":1}'],
    ['a later format', '{"format":2}'],
    ["another bucket's event", s3Event({ bucket: 'elsewhere', key: 'items/a.json' })],
  ])('%s is a fault, so that it ends among the dead letters', async (_, body) => {
    const rig = await createRig(items);
    expect(await rig.invoke('intake', body)).toBe(false);
    expect(rig.logs.join('')).toContain('A message on the intake queue');
    expect(rig.logs.join('')).not.toContain('secret');
  });
});

describe('parts', () => {
  test.each([
    ['a small clean drop', numbered(30), 30],
    ['an empty drop', '', 0],
  ])('%s costs one write, its receipt', async (_, body, read) => {
    const rig = await createRig(items);
    const receipt = await rig.ingest('items/a.json', body);
    expect(receipt).toMatchObject({ status: 'clean', read });
    expect(writes(rig)).toMatchObject([{ key: `receipts/${receipt.drop.id}.json` }]);
  });

  test('parts are queued after the manifest, which follows the last part, grouped by drop', async () => {
    const rig = await createRig(items);
    await rig.succeed('intake', await rig.upload('items/a.json', numbered(12_000)));
    const steps = rig.requests.flatMap((request) => {
      if (request.service === 'sqs') return 'queue';
      return request.operation === 'PutObject' ? request.key.split('/')[0] : [];
    });
    expect(steps).toEqual(['parts', 'parts', 'parts', 'manifests', 'queue']);
    const dropId = JSON.parse(rig.takeParts()[0]!).run.drop.id;
    expect(rig.requests.flatMap(entriesOf).map((entry) => entry.MessageGroupId)).toEqual([
      dropId,
      dropId,
      dropId,
    ]);
  });

  test('a repeated event reuses the manifest, though a deploy would cut the drop differently', async () => {
    const rig = await createRig(items);
    const event = await rig.upload('items/a.json', `[${numbered(6_000).replaceAll('\n', ',')}]`);
    await rig.succeed('intake', event);
    const first = rig.takeParts();
    rig.deploy(defineFeed({ name: 'items', records: '$', record: c.json() }));
    await rig.succeed('intake', event);
    expect(first).toHaveLength(2);
    expect(rig.takeParts()).toEqual(first);
  });

  test('of two intakes at once, both queue the parts of the one manifest', async () => {
    const rig = await createRig(items);
    const event = await rig.upload('items/a.json', numbered(6_000));
    rig.intercept = async (request, forward) => {
      if (isS3(request, 'PutObject', 'manifests/')) {
        rig.intercept = undefined;
        await rig.succeed('intake', event);
      }
      return forward();
    };
    await rig.succeed('intake', event);
    const parts = rig.takeParts();
    expect([parts.length, new Set(parts).size]).toEqual([4, 2]);
  });

  test('a drop with a receipt is not read again', async () => {
    const rig = await createRig(items);
    const event = await rig.upload('items/a.json', numbered(3));
    await rig.deliver(event);
    await rig.deliver(event);
    expect(rig.events()).toHaveLength(3);
    expect(rig.requests.filter((request) => isS3(request, 'GetObject', 'items/'))).toHaveLength(1);
  });
});

describe('a broken body', () => {
  test.each(['cut', 'stall'] as const)('that is %s is reopened at its offset, pinned', async (how) => {
    const rig = await createRig(packed(items));
    const reads = () => rig.requests.filter((request) => isS3(request, 'GetObject', 'items/'));
    rig.intercept = async (request, forward) => ({
      ...(await forward()),
      breaks: request === reads()[0] ? { after: 1_001, how } : undefined,
    });
    const receipt = await rig.ingest('items/a.json', numbered(500));
    expect(sortedNumbers(rig.events())).toEqual(range(500));
    const { range: asked, 'if-match': pin } = reads()[1]!.headers;
    expect(pin).toBe(`"${receipt.drop.etag}"`);
    // What had arrived but was not yet read when the connection closed is lost with it.
    expect(how === 'stall' ? ['bytes=1001-'] : ['bytes=1001-', undefined]).toContain(asked);
  });

  test('that never gets further is a fault, not a short drop', async () => {
    const rig = await createRig(items);
    rig.intercept = async (request, forward) => ({
      ...(await forward()),
      breaks: isS3(request, 'GetObject', 'items/') ? { after: 0, how: 'cut' } : undefined,
    });
    expect(await rig.invoke('intake', await rig.upload('items/a.json', numbered(500)))).toBe(false);
    expect(await rig.receipts()).toEqual([]);
    expect(rig.takeParts()).toEqual([]);
  });

  test('is not continued with the bytes of an upload that replaced it', async () => {
    const rig = await createRig(items);
    rig.intercept = async (request, forward) => {
      const reply = await forward();
      if (!isS3(request, 'GetObject', 'items/')) return reply;
      rig.intercept = undefined;
      await rig.upload('items/a.json', numbered(600));
      return { ...reply, breaks: { after: 1_000, how: 'cut' } };
    };
    await rig.deliver(await rig.upload('items/a.json', numbered(500)));
    await expectRefused(rig, 'items/a.json', 'unavailable', /overwritten/);
  });
});

describe('a drop is refused, with nothing published,', () => {
  test('when no feed takes it', async () => {
    const rig = await createRig(items);
    await rig.ingest('other/a.json', '{"n":1}');
    expect(await expectRefused(rig, 'other/a.json', 'no_feed', /`match`/)).toMatchObject({ feed: null });
  });

  test('when it was overwritten', async () => {
    const rig = await createRig(items);
    const event = await rig.upload('items/a.json', '{"n":1}');
    await rig.upload('items/a.json', '{"n":2}');
    await rig.deliver(event);
    await expectRefused(rig, 'items/a.json', 'unavailable', /overwritten/);
  });

  test('when it was deleted, with one receipt however often the event comes', async () => {
    const rig = await createRig(items);
    const event = await rig.upload('items/a.json', '{"n":1}');
    await remove(rig, 'items/a.json');
    await rig.succeed('intake', event, event);
    await expectRefused(rig, 'items/a.json', 'unavailable', /deleted/);
  });

  test('when it was archived, and can be replayed once it is restored', async () => {
    const rig = await createRig(items);
    rig.intercept = async (request, forward) =>
      isS3(request, 'GetObject', 'items/') ? errorReply(request, 403, 'InvalidObjectState') : forward();
    await rig.ingest('items/a.json', '{"n":1}');
    const receipt = await expectRefused(rig, 'items/a.json', 'unavailable', /archived.*Restore/);
    rig.intercept = undefined;
    expect(await rig.replay(receipt)).toMatchObject({ status: 'clean', read: 1 });
  });

  test('when time runs out', async () => {
    const rig = await createRig(items);
    const event = await rig.upload('items/a.json', numbered(12_000));
    expect(await rig.invoke('intake', event, { millisecondsLeft: 0 })).toBe(true);
    await expectRefused(rig, 'items/a.json', 'limit', /time limit/);
  });

  test('when its gzip checksum is wrong, though many parts came before', async () => {
    const rig = await createRig(items);
    const bytes = gzipSync(numbered(12_000));
    bytes[bytes.length - 8] ^= 1;
    await rig.ingest('items/a.gz', bytes);
    await expectRefused(rig, 'items/a.gz', expect.any(String), /checksum/);
  });
});

test.each([0, 1])(
  'an event %i s after the upload, repeated once the drop is gone, reports no loss',
  async (delay) => {
    const rig = await createRig(items);
    const { drop } = await rig.ingest('items/a.json', '{"n":1}');
    await remove(rig, drop.key);
    const eventTime = new Date(Date.parse(drop.lastModified) + delay * 1000 + 300).toISOString();
    await rig.deliver(s3Event({ bucket: drop.bucket, key: drop.key, etag: drop.etag, eventTime }));
    expect(await rig.receipts()).toMatchObject([{ status: 'clean' }]);
  },
);

test('a small drop that was read in time is delivered, though a repeated event finds it gone', async () => {
  const rig = await createRig(items);
  await rig.succeed('intake', await rig.upload('items/a.json', numbered(2)));
  const [part] = rig.takeParts();
  const { drop } = JSON.parse(part).run;
  await remove(rig, drop.key);
  await rig.succeed(
    'intake',
    s3Event({ bucket: drop.bucket, key: drop.key, etag: drop.etag, eventTime: drop.lastModified }),
  );
  expect(await rig.receipt(drop.key)).toMatchObject({ status: 'rejected' });

  await rig.succeed('normalize', part, part);
  expect(await rig.receipt(drop.key)).toMatchObject({ status: 'clean', read: 2, rejectFiles: [] });
  expect(rig.events()).toHaveLength(2);
});

test('a denied read is a fault, and comes back in seconds, later each time', async () => {
  const rig = await createRig(items);
  const event = await rig.upload('items/a.json', '{"n":1}');
  rig.intercept = async (request, forward) =>
    isS3(request, 'GetObject', 'items/') ? errorReply(request, 403, 'AccessDenied') : forward();
  for (const receives of [1, 4, 10]) expect(await rig.invoke('intake', event, { receives })).toBe(false);

  const changes = rig.requests.filter(({ operation }) => operation === 'ChangeMessageVisibility');
  const [first, fourth, last] = changes.map(
    (request) => JSON.parse(request.body.toString()).VisibilityTimeout,
  );
  expect([1, 2]).toContain(first);
  expect(range(17).slice(8)).toContain(fourth);
  expect(last).toBe(300);
  expect(await rig.receipts()).toEqual([]);
});
