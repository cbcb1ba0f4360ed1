import { CreateQueueCommand, DeleteQueueCommand, SendMessageCommand } from '@aws-sdk/client-sqs';
import { decodeMessage } from 'oneshape/consumer';
import type { ObservedRequest } from '../../cli/local/requests.js';
import { startLocalStack, type LocalStack } from '../../cli/local/stack.js';
import { Bucket } from '../../functions/aws/bucket.js';
import { startResend } from '../../functions/state/resends.js';
import { eventsIn } from '../functions/support/events.js';
import { ndjson, numbered, range, sortedNumbers } from '../functions/support/items.js';
import { isS3 } from '../functions/support/proxy.js';
import { deniedRequests } from './support/iam.js';
import { drain, put, receipts, rejects, writeConfig } from './support/stack.js';

const config = writeConfig(`
  const record = c.object({ n: c.int() });
  const acme = defineFeed({ name: 'acme', type: 'item', record });
  const bolt = defineFeed({ name: 'bolt', type: 'item', record, duplicates: 'skip', maxRejects: '1%' });
  const hoard = (make) => { for (const kept = []; ; ) kept.push(make()); };
  const deeds = { fill: () => hoard(() => new Array(100_000).fill(0.5)), exit: () => process.exit(1) };
  const wild = defineFeed({ name: 'wild', record: c.object({ n: c.int(), deed: c.string().map((deed) => deeds[deed]()).optional() }) });
  const coded = defineFeed({ name: 'coded', record: c.lookup('codes.json', c.json()) });
  export default definePipeline({
    feeds: [acme, bolt, wild, coded],
    subscriptions: { all: { pack: true }, frail: { feeds: [acme] } },
    ignore: '**/*.filepart',
  });`);

let stack: LocalStack;
let requests: ObservedRequest[] = [];
let onRequest: ((request: ObservedRequest) => void) | undefined;

beforeAll(async () => {
  stack = await startLocalStack({
    config,
    props: () => ({ intake: { memorySize: 256 }, normalize: { memorySize: 256 } }),
    onRequest: (request) => void (request.caller && (requests.push(request), onRequest?.(request))),
  });
});
afterAll(() => stack.stop());
afterEach(async () => {
  expect(deniedRequests(stack.template, requests)).toEqual([]);
  requests = [];
  await Promise.all([take('all'), take('frail')]);
});

const bodiesIn = (name: string) => drain(stack, stack.deployment.subscriptions[name]!.queueUrl);
const take = async (name: string) => eventsIn<{ n: number }>(await bodiesIn(name));

async function ingest(drops: Record<string, string>) {
  await Promise.all(Object.entries(drops).map(([key, text]) => put(stack, key, text)));
  await stack.idle();
  return (await receipts(stack)).filter(({ drop }) => drop.key in drops);
}

test('a small clean drop costs one write, and an ignored key nothing', async () => {
  const found = await ingest({ 'acme/a.json.filepart': numbered(2), 'acme/a.json': numbered(2) });
  expect(found).toMatchObject([{ status: 'clean' }]);
  expect(requests.filter((request) => isS3(request, 'PutObject'))).toHaveLength(1);
  expect(await take('all')).toMatchObject([{ type: 'item' }, { type: 'item' }]);
});

test('two equal uploads at once give one delivery, and a broken export none', async () => {
  const text = numbered(5_001);
  const found = await ingest({ 'bolt/a': text, 'bolt/b': text, 'bolt/broken': numbered(9, (n) => n > 2) });
  expect(found.map(({ status }) => status).sort()).toEqual(['clean', 'duplicate', 'rejected']);
  const events = await take('all');
  expect(sortedNumbers(events)).toEqual(range(5_001));
  expect(events[0]).toMatchObject({ type: 'item' });
});

test('a resend reaches the consumer with its number', async () => {
  const [receipt] = await ingest({ 'acme/resent': numbered(1) });
  const [first] = await take('all');
  const request = await startResend(new Bucket(stack.s3, stack.deployment.stateBucket), receipt!.drop);
  await stack.sqs.send(
    new SendMessageCommand({
      QueueUrl: stack.deployment.intake.queueUrl,
      MessageBody: JSON.stringify(request),
    }),
  );
  await stack.idle();
  expect(await decodeMessage((await bodiesIn('all'))[0]!)).toEqual([{ ...first, resend: 1 }]);
  expect(await receipts(stack)).toContainEqual(receipt);
});

test('a deleted queue costs the other subscription nothing, and gets its records once it is back', async () => {
  const { queueUrl } = stack.deployment.subscriptions.frail!;
  await stack.sqs.send(new DeleteQueueCommand({ QueueUrl: queueUrl }));
  const failed = new Promise<void>((resolve) => {
    onRequest = ({ operation }) => operation === 'ChangeMessageVisibility' && resolve();
  });
  await put(stack, 'acme/outage', numbered(20));
  await failed;
  expect(sortedNumbers(await take('all'))).toEqual(range(20));

  await stack.sqs.send(new CreateQueueCommand({ QueueName: queueUrl.split('/').at(-1) }));
  await stack.idle();
  expect(sortedNumbers(await take('frail'))).toEqual(range(20));
  expect(await take('all')).toEqual([]);
});

test('records that exhaust the heap or end the process are one reject each, and the rest arrive once', async () => {
  const deeds = { 1: 'fill', 3: 'exit' };
  const [receipt] = await ingest({
    'wild/a': ndjson(range(5).map((n) => ({ n, deed: deeds[n], extra: 1 }))),
  });
  expect(receipt).toMatchObject({ clean: 3, rejected: 2, unknownFields: { extra: 3 } });
  expect(await rejects(stack, receipt!)).toMatchObject(
    [1, 3].map((index) => ({ index, issues: [{ code: 'limit' }] })),
  );
  expect(sortedNumbers(await take('all'))).toEqual([0, 2, 4]);
});

test('a lookup table that does not fit in the memory gives a receipt that says so', async () => {
  await put(stack, 'lookups/codes.json', `{"1":[${'[0],'.repeat(6_000_000)}0]}`);
  const [receipt] = await ingest({ 'coded/a': '1' });
  expect(await rejects(stack, receipt!)).toMatchObject([
    { issues: [{ code: 'limit', message: expect.stringContaining('memory') }] },
  ]);
});
