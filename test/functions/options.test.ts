import { gzipSync } from 'node:zlib';
import { c, defineFeed, definePipeline } from 'oneshape';
import { receiptKey } from '../../functions/state/receipts.js';
import { startResend } from '../../functions/state/resends.js';
import { items, lenientItems, numbered, packed, range, sortedNumbers } from './support/items.js';
import { entriesOf, errorReply, isS3 } from './support/proxy.js';
import { useRigs, type Rig } from './support/rig.js';

const createRig = useRigs();
const itemsWith = (options: object, n = c.int()) =>
  defineFeed({ name: 'items', record: c.object({ n }), ...options });
const writes = (rig: Rig) => rig.requests.filter((request) => isS3(request, 'PutObject'));

describe('independent subscriptions', () => {
  const three = (feed = items) =>
    definePipeline({ feeds: [feed], subscriptions: { a: {}, broken: {}, z: { pack: true } } });
  const breakQueue = (rig: Rig, operation: string, code: string) => {
    rig.intercept = async (request, forward) =>
      request.service === 'sqs' && request.queueName.endsWith('-broken') && request.operation === operation
        ? errorReply(request, 400, code)
        : forward();
  };

  test.each([
    ['is deleted', 'GetQueueAttributes', 'QueueDoesNotExist', 30],
    ['refuses sends', 'SendMessageBatch', 'AccessDenied', 30],
  ])(
    'while one queue %s the others get each record once, and a redrive serves only that one',
    async (_, operation, code, count) => {
      const rig = await createRig(three());
      await rig.succeed('intake', await rig.upload('items/a.json', numbered(count)));
      const [part] = rig.takeParts();
      breakQueue(rig, operation, code);
      for (const receives of [1, 2, 3])
        expect(await rig.invoke('normalize', part!, { receives })).toBe(false);
      expect(rig.logs.join('')).toContain('not sent to broken');
      expect([rig.events('a').length, rig.events('broken').length, rig.events('z').length]).toEqual([
        count,
        0,
        count,
      ]);
      expect(writes(rig)).toHaveLength(1);
      expect(await rig.receipts()).toEqual([]);

      rig.intercept = undefined;
      await rig.succeed('normalize', part!);
      for (const name of ['a', 'broken', 'z']) expect(sortedNumbers(rig.events(name))).toEqual(range(count));
      expect((await rig.receipt('items/a.json')).deliveries).toEqual({ a: count, broken: count, z: count });
    },
  );

  test('a record that a deploy makes clean between two tries reaches those that had the rest', async () => {
    const rig = await createRig(three());
    await rig.succeed(
      'intake',
      await rig.upload(
        'items/a.json',
        numbered(4, (n) => n === 2),
      ),
    );
    const [part] = rig.takeParts();
    breakQueue(rig, 'SendMessageBatch', 'AccessDenied');
    await rig.invoke('normalize', part!);
    rig.intercept = undefined;
    rig.deploy(three(lenientItems));
    await rig.succeed('normalize', part!);
    for (const name of ['a', 'broken', 'z']) expect(sortedNumbers(rig.events(name))).toEqual(range(4));
  });

  test('a queue that does not answer holds up no other', async () => {
    const rig = await createRig(three());
    let release!: () => void;
    const othersServed = new Promise<void>((resolve) => (release = resolve));
    rig.intercept = async (request, forward) => {
      if (entriesOf(request).length > 0 && request.queueName.endsWith('-broken')) await othersServed;
      const reply = await forward();
      if (rig.messages('a').length === 400 && rig.messages('z').length > 0) release();
      return reply;
    };
    expect(await rig.ingest('items/a.json', numbered(400))).toMatchObject({ deliveries: { broken: 400 } });
  });
});

describe('type', () => {
  const feed = (name: string, fields: object, type?: string) =>
    defineFeed({ name, type, record: c.object(fields) });

  test('two partners give one stream, whatever the order and the raw names of their fields', async () => {
    const acme = feed('acme', { id: c.int(), state: c.enum(['new', 'paid']) }, 'order');
    const bolt = feed('bolt', { state: c.enum(['paid', 'new']), id: c.int().from('no') }, 'order');
    const rig = await createRig(definePipeline({ feeds: [acme, bolt] }));
    await rig.ingest('acme/a.json', '{"id":1,"state":"new"}');
    expect(await rig.ingest('bolt/a.json', '{"no":2,"state":"paid"}')).toMatchObject({ feed: 'bolt' });
    expect(rig.events()).toMatchObject([1, 2].map((id) => ({ type: 'order', data: { id } })));
  });

  test.each([
    [{ id: c.string() }, '/properties/id'],
    [{ id: c.int().optional() }, '/properties/id'],
    [{ id: c.int(), more: c.int() }, '/properties/more'],
  ])("a type is not shared by different shapes, even where it is another feed's name", (fields, path) => {
    const feeds = [feed('order', { id: c.int() }), feed('bolt', fields, 'order')];
    expect(() => definePipeline({ feeds })).toThrow(
      `share the type "order", but their clean schemas differ at ${path}`,
    );
  });
});

describe("duplicates: 'skip'", () => {
  const once = itemsWith({ duplicates: 'skip' });

  test('the same text sends nothing, gzipped or not, but other text and other feeds do', async () => {
    const other = itemsWith({ duplicates: 'skip', name: 'other' });
    const rig = await createRig(definePipeline({ feeds: [once, other] }));
    const { drop } = await rig.ingest('items/a.json', numbered(3));
    expect(await rig.ingest('items/b.gz', gzipSync(numbered(3)))).toMatchObject({
      status: 'duplicate',
      duplicateOf: drop,
      read: 0,
    });
    expect(rig.events()).toHaveLength(3);
    expect(await rig.ingest('items/c.json', `${numbered(3)}\n`)).toMatchObject({ status: 'clean' });
    expect(await rig.ingest('other/a.json', numbered(3))).toMatchObject({ status: 'clean' });
  });

  test.each([3, 6_000])(
    'two equal uploads of %i records at the same moment give one delivery',
    async (count) => {
      const rig = await createRig(packed(once));
      for (const key of ['items/a', 'items/b'])
        await rig.succeed('intake', await rig.upload(key, numbered(count)));
      const parts = rig.takeParts();
      // Each claim waits for the others, so that all have found the contents unclaimed.
      const waiting: (() => void)[] = [];
      rig.intercept = async (request, forward) => {
        if (isS3(request, 'PutObject', 'contents/'))
          await new Promise<void>(
            (go) => waiting.push(go) === parts.length && waiting.forEach((one) => one()),
          );
        return forward();
      };
      await rig.atOnce('normalize', parts);
      await rig.succeed('normalize', ...parts);
      expect((await rig.receipts()).map(({ status }) => status).sort()).toEqual(['clean', 'duplicate']);
      expect(sortedNumbers(rig.events())).toEqual(range(count));
    },
  );

  test.each([
    ['all its records are bad', {}, numbered(2, () => true)],
    ['it is past maxRejects', { maxRejects: 0 }, numbered(2, (n) => n === 1)],
  ])(
    'an upload that was rejected because %s makes no duplicate of the next, but becomes one',
    async (_, options, text) => {
      const rig = await createRig(itemsWith({ duplicates: 'skip', ...options }));
      const first = await rig.ingest('items/a.json', text);
      expect(first.status).toBe('rejected');
      rig.deploy(itemsWith({ duplicates: 'skip', ...options }, c.number()));
      const second = await rig.ingest('items/b.json', text);
      expect(second.status).toBe('clean');
      expect(await rig.replay(first)).toMatchObject({
        status: 'duplicate',
        duplicateOf: second.drop,
        rejectFiles: [],
      });
      expect(rig.events()).toHaveLength(2);
    },
  );

  test('a drop is no duplicate of itself, on a replay or a resend', async () => {
    const rig = await createRig(once);
    const receipt = await rig.ingest(
      'items/a.json',
      numbered(2, (n) => n === 1),
    );
    rig.deploy(itemsWith({ duplicates: 'skip' }, c.number()));
    expect(await rig.replay(receipt)).toMatchObject({ status: 'clean', clean: 2 });
    expect(await rig.resend(receipt)).toMatchObject({ resent: 2 });
  });
});

describe('maxRejects', () => {
  test.each([
    [2, 'partial'],
    [1, 'rejected'],
    [0, 'rejected'],
    ['20%', 'partial'],
    ['19.9%', 'rejected'],
  ])('of %s makes a drop with 2 rejects in 10 %s', async (maxRejects, status) => {
    const rig = await createRig(itemsWith({ maxRejects }));
    expect(
      await rig.ingest(
        'items/a.json',
        numbered(10, (n) => n < 2),
      ),
    ).toMatchObject({ status });
    expect(rig.events()).toHaveLength(status === 'partial' ? 8 : 0);
  });

  test('rejects in the last part keep the first from being published, until a replay mends them', async () => {
    const rig = await createRig(packed(itemsWith({ maxRejects: 150 })));
    const receipt = await rig.ingest(
      'items/a.json',
      numbered(5_200, (n) => n === 7 || n >= 5_050),
    );
    expect(rig.events()).toEqual([]);
    expect(receipt).toMatchObject({ status: 'rejected', clean: 0 });
    const [why, ...samples] = await rig.rejects(receipt);
    expect(why!.issues).toMatchObject([
      { code: 'too_many_rejects', message: expect.stringContaining('151 of 5200') },
    ]);
    expect(samples.map(({ index }) => index)).toEqual([7, ...range(99).map((n) => 5_050 + n)]);

    rig.deploy(packed(itemsWith({ maxRejects: 150 }, c.number())));
    expect(await rig.replay(receipt)).toMatchObject({ status: 'clean', clean: 5_200 });
    expect(sortedNumbers(rig.events())).toEqual(range(5_200));
  });

  test('a failure between the verdict and the queueing loses nothing, and only one part queues', async () => {
    const rig = await createRig(packed(itemsWith({ maxRejects: 1 })));
    await rig.succeed('intake', await rig.upload('items/a.json', numbered(5_001)));
    const [first, last] = rig.takeParts();
    await rig.succeed('normalize', first!);
    rig.intercept = async (request, forward) =>
      entriesOf(request).length > 0 ? errorReply(request, 400, 'AccessDenied') : forward();
    expect(await rig.invoke('normalize', last!)).toBe(false);
    rig.intercept = undefined;
    await rig.succeed('normalize', first!, last!);
    expect(rig.messages('parts')).toHaveLength(2);
    await rig.finishParts();
    expect(await rig.receipt('items/a.json')).toMatchObject({ clean: 5_001 });
  });
});

describe('resend', () => {
  test.each([
    ['a small clean drop', 3, -1],
    ['a small drop with a reject', 3, 1],
    ['a drop of two parts', 5_002, 5_000],
  ])('of %s sends what was published, under the same ids, and leaves the receipt', async (_, count, bad) => {
    const rig = await createRig(packed(items));
    const receipt = await rig.ingest(
      'items/a.json',
      numbered(count, (n) => n === bad),
    );
    const byId = (one, other) => one.id.localeCompare(other.id);
    const first = rig.events().sort(byId);
    expect(first[0]).not.toHaveProperty('resend');
    rig.deploy(
      packed(
        itemsWith(
          {},
          c.number().map((n) => -1 - n),
        ),
      ),
    );
    for (const resend of [1, 2]) {
      rig.messages('clean').length = 0;
      expect(await rig.resend(receipt)).toMatchObject({ resent: receipt.clean, rejected: 0 });
      expect(rig.events().sort(byId)).toEqual(
        first.map((event) => ({ ...event, resend, data: { n: -1 - event.data.n } })),
      );
    }
    expect(await rig.receipt('items/a.json')).toEqual(receipt);
  });

  test('goes only to the chosen subscriptions, and only once if its request is repeated', async () => {
    const rig = await createRig(definePipeline({ feeds: [items], subscriptions: { a: {}, b: {} } }));
    const { drop } = await rig.ingest('items/a.json', numbered(2));
    const request = JSON.stringify(await startResend(rig.state, drop, ['b']));
    await rig.deliver(request);
    await rig.deliver(request);
    expect([rig.events('a').length, rig.events('b').length]).toEqual([2, 4]);
  });

  test('leaves out what the feed skipped then, and reports what it rejects now', async () => {
    const rig = await createRig(itemsWith({ skip: ({ n }) => n === 0 }));
    const receipt = await rig.ingest('items/a.json', numbered(3));
    rig.deploy(itemsWith({}, c.int({ max: 1 })));
    expect(await rig.resend(receipt)).toMatchObject({ resent: 1, rejected: 1 });
    expect(rig.events().filter(({ resend }) => resend)).toMatchObject([{ data: { n: 1 } }]);
  });

  test('sends nothing where the feed now cuts other records', async () => {
    const rig = await createRig(itemsWith({}));
    const receipt = await rig.ingest('items/a.json', '{"n":1,"list":[{"n":2},{"n":3}]}');
    rig.deploy(itemsWith({ records: 'list' }));
    expect(await rig.resend(receipt)).toMatchObject({ resent: 0, refusal: { code: 'recut' } });
    expect(await rig.receipt('items/a.json')).toEqual(receipt);
  });

  test('does not overwrite a big record that a waiting message names', async () => {
    const rig = await createRig(defineFeed({ name: 'items', record: c.string() }), {
      maxMessageBytes: 1_024,
    });
    await rig.resend(await rig.ingest('items/a.json', `"${'x'.repeat(2_000)}"`));
    expect(new Set(rig.events().map(({ dataref }) => dataref)).size).toBe(2);
  });
});

test('a dismissed drop stays so after a replay, and an erased one has no more passes', async () => {
  const rig = await createRig(items);
  const event = await rig.upload(
    'items/a.json',
    numbered(3, (n) => n === 1),
  );
  await rig.succeed('intake', event);
  const parts = rig.takeParts();
  await rig.succeed('normalize', ...parts);
  const amend = async (news: object) => {
    const receipt = { ...(await rig.receipt('items/a.json')), ...news };
    await rig.state.write(receiptKey(receipt.drop.id), JSON.stringify(receipt));
    return receipt;
  };
  const when = new Date().toISOString();
  expect(await rig.replay(await amend({ dismissedAt: when }))).toMatchObject({
    revision: 1,
    dismissedAt: when,
  });

  const erased = await amend({ erasedAt: when });
  rig.requests.length = 0;
  await rig.deliver(event);
  await rig.succeed('normalize', ...parts);
  await rig.replay(erased);
  await rig.resend(erased);
  expect(rig.requests.filter(({ operation }) => !/^(Get|Head)/.test(operation))).toEqual([]);
});

test('ignore leaves no trace of a key', async () => {
  const rig = await createRig(definePipeline({ feeds: [items], ignore: ['**/*.filepart', 'README.txt'] }), {
    dropPrefix: 'in/',
  });
  for (const key of ['in/items/a.json.filepart', 'in/README.txt'])
    await rig.deliver(await rig.upload(key, numbered(1)));
  expect(rig.requests).toEqual([]);
  expect(await rig.ingest('in/items/a.json', numbered(1))).toMatchObject({ clean: 1 });
});

test('what a command asks for is one group of each fair queue, and a live drop is its own', async () => {
  const rig = await createRig(itemsWith({ maxRejects: 1 }));
  const groups = () =>
    new Set(
      rig.requests
        .splice(0)
        .flatMap(entriesOf)
        .map(({ MessageGroupId }) => MessageGroupId),
    );
  const receipt = await rig.ingest(
    'items/a.json',
    numbered(2, () => true),
  );
  expect(groups()).toEqual(new Set([receipt.drop.id]));
  rig.deploy(itemsWith({ maxRejects: 1 }, c.number()));
  await rig.resend(await rig.replay(receipt));
  expect(rig.events()).toHaveLength(4);
  expect(groups()).toEqual(new Set(['operator']));
});
