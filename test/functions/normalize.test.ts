import { c, defineFeed, definePipeline } from 'oneshape';
import { items, lenientItems, ndjson, numbered, packed, range, sortedNumbers } from './support/items.js';
import { entriesOf, errorReply, failEntries, isS3 } from './support/proxy.js';
import { useRigs, type Rig } from './support/rig.js';

const createRig = useRigs();
const notes = defineFeed({ name: 'notes', record: c.object({ text: c.string() }) });

/** The bodies of each request that sent to a subscription. */
function batches(rig: Rig, subscription = 'clean') {
  return rig.requests
    .filter((request) => request.service === 'sqs' && request.queueName.endsWith(`-${subscription}`))
    .map((request) => entriesOf(request).map((entry) => entry.MessageBody))
    .filter((bodies) => bodies.length > 0);
}

const bytesOf = (bodies: string[]) => Buffer.byteLength(bodies.join(''));

describe('sending', () => {
  test('unpacked records go ten to a request, and packed ones cost at least 8 times less', async () => {
    const rig = await createRig(
      definePipeline({ feeds: [notes], subscriptions: { one: {}, many: { pack: true } } }),
    );
    await rig.ingest('notes/a.json', ndjson(range(2_000).map(() => ({ text: 'é'.repeat(195) }))));

    const billed = (name: string) =>
      batches(rig, name).reduce((sum, bodies) => sum + Math.ceil(bytesOf(bodies) / 65_536), 0);
    expect(batches(rig, 'one').map((bodies) => bodies.length)).toEqual(range(200).map(() => 10));
    expect(billed('one') / billed('many')).toBeGreaterThanOrEqual(8);
    expect(Math.max(...rig.messages('many').map((body) => bytesOf([body])))).toBeLessThanOrEqual(65_536);
    expect(new Set(rig.events('many').map(({ id }) => id))).toEqual(
      new Set(rig.events('one').map(({ id }) => id)),
    );
  });

  test('a batch keeps within 1 MiB, counted in bytes', async () => {
    const rig = await createRig(notes);
    await rig.ingest('notes/a.json', ndjson(range(5).map(() => ({ text: '€'.repeat(130_000) }))));
    expect(
      batches(rig)
        .map((bodies) => bodies.length)
        .sort(),
    ).toEqual([1, 2, 2]);
    expect(rig.events()).toHaveLength(5);
  });

  test('only so many requests are under way at once', async () => {
    const rig = await createRig(items);
    let open = 0;
    let most = 0;
    rig.intercept = async (_, forward) => {
      most = Math.max(most, ++open);
      return forward().finally(() => open--);
    };
    await rig.ingest('items/a.json', numbered(1_000));
    expect(most).toBeGreaterThan(1);
    expect(most).toBeLessThanOrEqual(16);
  });

  test('the entries that failed are sent again, and no others', async () => {
    const rig = await createRig(items);
    await rig.succeed('intake', await rig.upload('items/a.json', numbered(10)));
    const failures = [4, 1];
    rig.intercept = (request, forward) =>
      entriesOf(request).length > 0
        ? failEntries(request, forward, { count: failures.shift() ?? 0 })
        : forward();
    await rig.succeed('normalize', ...rig.takeParts());
    expect(batches(rig).map((bodies) => bodies.length)).toEqual([10, 4, 1]);
    expect(sortedNumbers(rig.events())).toEqual(range(10));
  });

  test.each([
    ['keeps failing', false, 5],
    ["is the sender's fault", true, 1],
  ])('an entry that %s fails its part, which gets no receipt', async (_, senderFault, tries) => {
    const rig = await createRig(items);
    await rig.succeed('intake', await rig.upload('items/a.json', numbered(3)));
    rig.intercept = (request, forward) =>
      entriesOf(request).length > 0 ? failEntries(request, forward, { count: 1, senderFault }) : forward();
    expect(await rig.invoke('normalize', rig.takeParts()[0]!)).toBe(false);
    expect(batches(rig)).toHaveLength(tries);
    expect(await rig.receipts()).toEqual([]);
  });

  test('characters that SQS forbids are escaped, in records and in keys', async () => {
    const rig = await createRig(notes);
    const text = '\uffff\ufffe\u0000😀';
    await rig.ingest('notes/\uffff😀.json', JSON.stringify({ text }));
    expect(rig.messages('clean')[0]).toContain('\\uffff\\ufffe\\u0000\\ud83d\\ude00');
    expect(rig.events()).toMatchObject([{ data: { text } }]);
  });

  test.each([false, true])(
    "a record goes by dataref from one byte over its queue's limit (pack: %s)",
    async (pack) => {
      const config = definePipeline({ feeds: [notes], subscriptions: { clean: { pack } } });
      const rig = await createRig(config, { maxMessageBytes: 2_048 });
      await rig.ingest('notes/a.json', '{"text":""}');
      const room = 2_048 - rig.messages('clean')[0]!.length;
      await rig.ingest('notes/b.json', JSON.stringify({ text: 'x'.repeat(room) }));
      const tooBig = JSON.stringify({ text: 'x'.repeat(room + 1) });
      await rig.ingest('notes/c.json', tooBig);

      const [, fits, apart] = rig.events();
      expect(rig.messages('clean')[1]).toHaveLength(2_048);
      expect(fits).toHaveProperty('data');
      expect(apart).not.toHaveProperty('data');
      const key = `records/clean/${apart!.id}.json`;
      expect(apart!.dataref).toBe(`s3://${rig.state.name}/${key}`);
      expect((await rig.state.read(key))!.bytes.toString()).toBe(tooBig);
    },
  );
});

describe('subscriptions', () => {
  test('each gets its own feeds and what its `where` takes', async () => {
    const subscriptions = {
      all: {},
      odd: { feeds: [items], where: ({ n }) => n % 2 === 1 },
      none: { feeds: [items], where: () => false },
      prose: { feeds: [notes] },
    };
    const rig = await createRig(definePipeline({ feeds: [items, notes], subscriptions }));
    const { deliveries } = await rig.ingest('items/a.json', numbered(5));
    expect(deliveries).toEqual({ all: 5, odd: 2, none: 0 });
    expect(sortedNumbers(rig.events('odd'))).toEqual([1, 3]);
    expect(rig.events('prose')).toEqual([]);
  });

  test.each([
    ['throws', ({ n }) => n !== 1 || JSON.parse('{')],
    ['is async', ({ n }) => n !== 1 || Promise.reject(new Error('late'))],
  ])('a `where` that %s rejects the record for every subscription', async (_, where) => {
    const rig = await createRig(
      definePipeline({ feeds: [items], subscriptions: { first: {}, picky: { where } } }),
    );
    const receipt = await rig.ingest('items/a.json', numbered(3));
    expect(receipt).toMatchObject({ clean: 2, rejected: 1, deliveries: { first: 2, picky: 2 } });
    expect(sortedNumbers(rig.events('first'))).toEqual([0, 2]);
    expect(await rig.rejects(receipt)).toMatchObject([
      { index: 1, issues: [{ code: 'custom', message: expect.stringContaining('subscription picky') }] },
    ]);
  });
});

describe('accounting', () => {
  const everyThousandth = (n: number) => n % 1_000 === 0;

  test('a part is published, then its rejects are stored, and only then is it marked', async () => {
    const rig = await createRig(packed(items));
    await rig.succeed('intake', await rig.upload('items/a.json', numbered(3, everyThousandth)));
    rig.requests.length = 0;
    await rig.succeed('normalize', ...rig.takeParts());
    const steps = rig.requests.flatMap((request) => {
      if (entriesOf(request).length > 0) return 'send';
      return isS3(request, 'PutObject') ? request.key.split('/')[0] : [];
    });
    expect(steps).toEqual(['send', 'rejects', 'markers', 'receipts']);
  });

  test('parts that come repeated and in reverse are published and counted once', async () => {
    const rig = await createRig(packed(items));
    await rig.succeed('intake', await rig.upload('items/a.json', numbered(12_000, everyThousandth)));
    const [first, second, third] = rig.takeParts();
    await rig.succeed('normalize', third!, third!, second!, third!);
    expect(await rig.receipts()).toEqual([]);
    await rig.succeed('normalize', first!, second!);

    const receipt = await rig.receipt('items/a.json');
    expect(receipt).toMatchObject({
      status: 'partial',
      read: 12_000,
      rejected: 12,
      deliveries: { clean: 11_988 },
    });
    expect(rig.events()).toHaveLength(11_988);
    expect((await rig.rejects(receipt)).map(({ index }) => index)).toEqual(range(12).map((n) => n * 1_000));
  });

  test('after a failure between the last marker and the receipt, the retry writes only the receipt', async () => {
    const rig = await createRig(packed(items));
    await rig.succeed('intake', await rig.upload('items/a.json', numbered(6_000)));
    const [first, last] = rig.takeParts();
    rig.intercept = async (request, forward) =>
      isS3(request, 'PutObject', 'receipts/') ? errorReply(request, 403, 'AccessDenied') : forward();
    await rig.succeed('normalize', first!);
    expect(await rig.invoke('normalize', last!)).toBe(false);
    rig.intercept = undefined;
    await rig.succeed('normalize', last!);
    expect(await rig.receipt('items/a.json')).toMatchObject({ clean: 6_000 });
    expect(rig.events()).toHaveLength(6_000);
  });

  test('a conditional write survives a lost reply and a conflict', async () => {
    const rig = await createRig(packed(items));
    const tries = new Map<string, number>();
    rig.intercept = async (request, forward) => {
      if (!request.headers['if-none-match']) return forward();
      const attempt = tries.set(request.key, (tries.get(request.key) ?? 0) + 1).get(request.key);
      if (attempt === 1) return errorReply(request, 409, 'ConditionalRequestConflict');
      const reply = await forward();
      return attempt === 2 ? 'hang up' : reply;
    };
    expect(await rig.ingest('items/a.json', numbered(6_000))).toMatchObject({ read: 6_000 });
    expect([...tries.values()]).toEqual([3, 3, 3, 3]);
    expect(rig.logs.filter((line) => line.includes('"FinishedDrops":1'))).toHaveLength(1);
  });

  test('when two deploys do one part at once, the receipt and the rejects are of the same one', async () => {
    const rig = await createRig(items);
    await rig.succeed('intake', await rig.upload('items/a.json', '{"n":0.5}\n{"n":"x"}\n{"n":2}'));
    const [part] = rig.takeParts();
    rig.intercept = async (request, forward) => {
      if (isS3(request, 'PutObject', 'rejects/')) {
        rig.intercept = undefined;
        rig.deploy(lenientItems);
        await rig.succeed('normalize', part!);
      }
      return forward();
    };
    await rig.succeed('normalize', part!);
    const receipt = await rig.receipt('items/a.json');
    expect(receipt).toMatchObject({ clean: 2, rejected: 1 });
    expect(await rig.rejects(receipt)).toMatchObject([{ index: 1 }]);
  });

  test('the parts of a feed that a deploy has removed are rejected, and can be replayed', async () => {
    const rig = await createRig(items);
    await rig.succeed('intake', await rig.upload('items/a.json', numbered(2)));
    rig.deploy(notes);
    await rig.succeed('normalize', ...rig.takeParts());
    const receipt = await rig.receipt('items/a.json');
    expect(await rig.rejects(receipt)).toMatchObject(
      range(2).map((index) => ({ index, issues: [{ code: 'no_feed' }] })),
    );
    rig.deploy(items);
    expect(await rig.replay(receipt)).toMatchObject({ status: 'clean', clean: 2 });
  });
});

test('logs and metrics are JSON with counts, and hold no record values', async () => {
  const where = ({ n }) => n !== 7654321 || JSON.parse(`value ${n}`);
  const rig = await createRig(definePipeline({ feeds: [items], subscriptions: { clean: { where } } }));
  await rig.ingest('items/a.json', '{"n":1234567,"secret":1}\n{"n":"secret"}\n{secret\n{"n":7654321}\n');

  const lines = rig.logs.map((line) => JSON.parse(line));
  expect(lines).toContainEqual(expect.objectContaining({ message: 'Drop finished', status: 'partial' }));
  expect(lines).toContainEqual(
    expect.objectContaining({ _aws: expect.anything(), CleanRecords: 1, RejectedRecords: 3 }),
  );
  expect(rig.logs.join('')).not.toMatch(/secret|\b1234567\b|\b7654321\b/);
});
