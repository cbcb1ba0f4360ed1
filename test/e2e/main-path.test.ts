import { SendMessageCommand } from '@aws-sdk/client-sqs';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { Queue } from 'aws-cdk-lib/aws-sqs';
import { startLocalStack, type LocalStack } from '../../cli/local/stack.js';
import { drain, put, receipts, rejects, writeConfig } from './support/stack.js';

const config = writeConfig(`
  const orders = defineFeed({ name: 'orders', record: c.object({ id: c.int(), tags: c.list(c.string()).default([]) }) });
  export default definePipeline({ feeds: [orders] });`);

let stack: LocalStack;

/** What an action adds to the queue and to the receipts, once the stack has come to rest. */
async function outcomeOf(action: () => Promise<unknown>) {
  const earlier = new Set((await receipts(stack)).map(({ drop }) => drop.id));
  await action();
  await stack.idle();
  const bodies = await drain(stack, stack.deployment.subscriptions.clean.queueUrl);
  return {
    events: bodies.map((body) => JSON.parse(body)).sort((a, b) => a.data.id - b.data.id),
    receipts: (await receipts(stack)).filter(({ drop }) => !earlier.has(drop.id)),
    deadLetters: await drain(stack, stack.deployment.intake.deadLetterQueueUrl),
  };
}

const NOTHING = { events: [], receipts: [], deadLetters: [] };

describe('the default stack', () => {
  beforeAll(async () => void (stack = await startLocalStack({ config })));
  afterAll(() => stack.stop());

  test('a drop becomes clean messages, a stored reject and a receipt', async () => {
    const drop = '{"ID": "1", "tags": "new"}\n{"id": "one"}\n{"id": 3}\n';
    const { events, receipts } = await outcomeOf(() => put(stack, 'orders/a.ndjson', drop));

    const envelope = {
      specversion: '1.0',
      type: 'orders',
      source: 's3://pipeline-drop-bucket/orders/a.ndjson',
    };
    expect(events).toMatchObject([
      { ...envelope, data: { id: 1, tags: ['new'] } },
      { ...envelope, data: { id: 3, tags: [] } },
    ]);
    expect(receipts).toMatchObject([
      { status: 'partial', read: 3, clean: 2, rejected: 1, deliveries: { clean: 2 } },
    ]);
    expect(await rejects(stack, receipts[0])).toMatchObject([
      { index: 1, line: 2, raw: '{"id": "one"}', issues: [{ path: 'id' }] },
    ]);
  });

  test.each([
    ['orders/day=1/café + more.json', 'orders/day%3D1/caf%C3%A9%20%2B%20more.json'],
    ['orders/100%20%.json', 'orders/100%2520%25.json'],
    ['orders/a?b#c&d.json', 'orders/a%3Fb%23c%26d.json'],
  ])('the key %s is read as it is', async (key, encoded) => {
    const { events, receipts } = await outcomeOf(() => put(stack, key, '{"id": 1}'));
    expect(events).toMatchObject([{ source: `s3://pipeline-drop-bucket/${encoded}`, data: { id: 1 } }]);
    expect(receipts).toMatchObject([{ status: 'clean', drop: { key } }]);
  });

  test("S3's test event is acknowledged and skipped", async () => {
    const MessageBody = JSON.stringify({
      Service: 'Amazon S3',
      Event: 's3:TestEvent',
      Bucket: stack.deployment.dropBucket,
    });
    const send = () =>
      stack.sqs.send(new SendMessageCommand({ QueueUrl: stack.deployment.intake.queueUrl, MessageBody }));
    expect(await outcomeOf(send)).toEqual(NOTHING);
  });

  test.each([
    ['a folder marker', 'orders/2026/', ''],
    ['a lookup table', 'lookups/units.json', '[{"id": 1}]'],
  ])('%s is skipped', async (_kind, key, body) => {
    expect(await outcomeOf(() => put(stack, key, body))).toEqual(NOTHING);
  });

  test('a drop that matches no feed gets a rejected receipt that says so', async () => {
    const { events, receipts } = await outcomeOf(() => put(stack, 'refunds/a.json', '{"id": 1}'));
    expect(events).toEqual([]);
    expect(receipts).toMatchObject([{ status: 'rejected', feed: null, clean: 0, rejected: 1 }]);
    expect(await rejects(stack, receipts[0])).toMatchObject([{ issues: [{ code: 'no_feed' }] }]);
  });

  test("a drop beyond the emulator's own limit for a request goes through", async () => {
    const { events } = await outcomeOf(() =>
      put(stack, 'orders/big.json', `${' '.repeat(12 * 2 ** 20)}{"id": 1}`),
    );
    expect(events).toMatchObject([{ data: { id: 1 } }]);
  });

  test('a web page cannot read the stack', async () => {
    const url = `${stack.endpoint}/${stack.deployment.dropBucket}`;
    expect((await fetch(url)).status).toBe(200);
    expect((await fetch(url, { headers: { origin: 'https://example.com' } })).status).toBe(403);
  });
});

describe('with an existing bucket and queue', () => {
  const dropPrefix = 'in box/é=1/';
  beforeAll(async () => {
    stack = await startLocalStack({
      config,
      props: (scope) => ({
        dropBucket: new Bucket(scope, 'Partners'),
        dropPrefix,
        queues: { clean: new Queue(scope, 'Ledger') },
      }),
    });
  });
  afterAll(() => stack.stop());

  test('feeds match the key after the prefix, and deliver to that queue', async () => {
    const { events } = await outcomeOf(() => put(stack, `${dropPrefix}orders/a.json`, '{"id": 1}'));
    expect(events).toMatchObject([{ source: expect.stringMatching(/^s3:\/\/partners\//), data: { id: 1 } }]);
    expect(stack.deployment.subscriptions.clean.queueUrl).toMatch(/\/Ledger/);
  });

  test.each(['orders/a.json', `${dropPrefix}lookups/units.json`])('%s is left alone', async (key) => {
    expect(await outcomeOf(() => put(stack, key, '{"id": 1}'))).toEqual(NOTHING);
  });
});
