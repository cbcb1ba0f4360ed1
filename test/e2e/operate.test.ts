import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import {
  DeleteObjectCommand,
  GetBucketNotificationConfigurationCommand,
  PutBucketNotificationConfigurationCommand,
} from '@aws-sdk/client-s3';
import { PurgeQueueCommand } from '@aws-sdk/client-sqs';
import type { ObservedRequest } from '../../cli/local/requests.js';
import { startLocalStack, type LocalStack } from '../../cli/local/stack.js';
import { Bucket } from '../../functions/aws/bucket.js';
import { collect, mapAhead } from '../../functions/concurrency.js';
import { runCli } from '../../harness/cli.js';
import { configText } from '../../harness/scratch.js';
import { eventsIn } from '../functions/support/events.js';
import { numbered, range, sortedNumbers } from '../functions/support/items.js';
import { errorReply, isS3, startProxy, type Proxy } from '../functions/support/proxy.js';
import { deniedRequests } from './support/iam.js';
import { drain, put, receipts, writeConfig } from './support/stack.js';

const pipeline = (converter: string) => `
  const items = defineFeed({ name: 'items', record: c.object({ n: ${converter} }) });
  export default definePipeline({ feeds: [items], subscriptions: { clean: { pack: true } } });`;

const config = writeConfig(pipeline('c.int()'));
const requests: ObservedRequest[] = [];
let stack: LocalStack;
let proxy: Proxy;
let isDenied: (request: ObservedRequest) => boolean = () => false;

const writeOutputs = () =>
  writeFileSync(join(dirname(config), 'cdk-outputs.json'), JSON.stringify(stack.outputs));

beforeAll(async () => {
  stack = await startLocalStack({
    config,
    props: () => ({ dropPrefix: 'in/' }),
    onRequest: (request) => requests.push(request),
    functionEndpoint: async (emulator) => {
      proxy = await startProxy(emulator, async (request, forward) => {
        // No backoff, so that a lasting fault is dead-lettered at once.
        if (request.operation === 'ChangeMessageVisibility')
          return forward({ ...request.input, VisibilityTimeout: 0 });
        return isDenied(request) ? errorReply(request, 403, 'AccessDenied') : forward();
      });
      return proxy.endpoint;
    },
  });
  writeOutputs();
});
afterEach(() => expect(deniedRequests(stack.template, requests)).toEqual([]));
afterAll(async () => {
  await stack.stop();
  await proxy.stop();
});

const oneshape = (...args: string[]) => runCli(args, { cwd: dirname(config) });
const status = async () => JSON.parse((await oneshape('status', '--json')).stdout);
const source = (key: string) => `s3://${stack.deployment.dropBucket}/${key}`;
const delivered = async () =>
  eventsIn<{ n: number }>(await drain(stack, stack.deployment.subscriptions.clean.queueUrl));
const receiptOf = async (key: string) => (await receipts(stack)).find(({ drop }) => drop.key === key);

async function drop(key: string, body: string) {
  await put(stack, key, body);
  await stack.idle();
}

/** Leaves a drop of two parts with its second among the dead letters. */
async function dropHalfway(key: string) {
  isDenied = (request) => isS3(request, 'GetObject', 'parts/') && request.key.includes('/1_');
  await drop(key, numbered(5_003));
  isDenied = () => false;
  expect(await delivered()).toHaveLength(5_000);
}

const loseDeadLetters = () =>
  stack.sqs.send(new PurgeQueueCommand({ QueueUrl: stack.deployment.parts.deadLetterQueueUrl }));

test('drop, reject, fix the feed, replay: every record is delivered once', async () => {
  await drop(
    'in/items/big.json',
    numbered(6_000, (n) => n % 1_000 === 0),
  );
  await drop('in/items/small.json', '{"n":6000,"colour\\u001b[2J":1}\n{"n":6001.5}');

  const [report, shown, grouped, listed] = await Promise.all([
    status(),
    oneshape('status', '--limit', '5'),
    oneshape('rejects'),
    oneshape('rejects', 'in/items/big', '--json'),
  ]);
  expect(report).toMatchObject({
    recent: [
      { source: source('in/items/small.json'), status: 'partial', clean: 1, rejected: 1 },
      { source: source('in/items/big.json'), status: 'partial', clean: 5_994, rejected: 6 },
    ],
    unfinished: [],
    queues: { parts: { waiting: 0, inFlight: 0, deadLetters: 0 } },
    drift: [{ feed: 'items', path: expect.stringContaining('colour'), count: 1 }],
    configDeployed: true,
  });
  expect(report.queues.subscriptions.clean.waiting).toBeGreaterThan(0);
  expect(shown).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/partial +5,994 +6 +s3:.*big\.json/),
  });
  expect(shown.stdout).not.toContain('\u001b');
  expect(grouped).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^7 rejects, by cause:\n {2}7 × n: /),
    stderr: '',
  });
  const rejects = listed.stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(rejects.map(({ line }) => line)).toEqual([1, 1_001, 2_001, 3_001, 4_001, 5_001]);

  writeFileSync(config, configText(pipeline('c.number()')));
  const early = await oneshape('replay', 'in/items/small');
  expect(early).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/not the deployed config[^]*1 clean record, 1 reject/),
  });

  await stack.reload();
  writeOutputs();
  const dryRun = await oneshape('replay', '--dry-run');
  expect(dryRun.stdout.trimEnd().split('\n').sort()).toEqual([
    source('in/items/big.json'),
    source('in/items/small.json'),
  ]);
  expect(await receiptOf('in/items/big.json')).toMatchObject({ revision: 0 });

  expect(await oneshape('replay')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('6,000 clean records, 0 rejects'),
  });
  const [again, left] = await Promise.all([oneshape('replay'), oneshape('rejects')]);
  expect(again).toMatchObject({ code: 0, stderr: 'Replaying 0 drops.\n' });
  expect(left).toEqual({ code: 0, stdout: '', stderr: 'No rejects.\n' });

  const events = await delivered();
  expect(sortedNumbers(events)).toEqual(range(6_002));
  expect(events.map(({ id }) => id)).toEqual(expect.arrayContaining(rejects.map(({ id }) => id)));
  expect(await receiptOf('in/items/big.json')).toMatchObject({
    status: 'clean',
    read: 6_000,
    deliveries: { clean: 6_000 },
  });
});

test('a drop with a dead letter shows as stuck, and replay redrives it', async () => {
  await dropHalfway('in/items/dead.json');
  const [shown, dryRun] = await Promise.all([oneshape('status'), oneshape('replay', '--dry-run')]);
  expect(shown).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/stuck +1 of 2 +s3:.*dead\.json[^]*parts +0 +0 +1/),
  });
  expect(dryRun.stderr).toContain('Would redrive 1 dead letter to the parts queue.');
  expect(await delivered()).toEqual([]);

  expect(await oneshape('replay')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('5,003 clean records'),
  });
  expect(sortedNumbers(await delivered())).toEqual([5_000, 5_001, 5_002]);
});

test('replaying a stuck drop by its prefix queues its parts again, and leaves the dead letters', async () => {
  await dropHalfway('in/items/stuck.json');
  expect(await oneshape('replay', 'in/items/stuck')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('dead letters too'),
  });
  expect(sortedNumbers(await delivered())).toEqual([5_000, 5_001, 5_002]);
  await loseDeadLetters();
});

test('a stuck drop whose parts have expired is sent only with --whole', async () => {
  await dropHalfway('in/items/expired.json');
  const state = new Bucket(stack.s3, stack.deployment.stateBucket);
  for (const { key } of await collect(state.list('parts/'))) {
    await stack.s3.send(new DeleteObjectCommand({ Bucket: state.name, Key: key }));
  }
  expect(await oneshape('replay', 'in/items/expired')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Use --whole'),
  });
  expect(await oneshape('replay', 'in/items/expired', '--whole')).toMatchObject({ code: 0 });
  expect(sortedNumbers(await delivered())).toEqual(range(5_003));
  await loseDeadLetters();
});

test('backfill pages through the bucket, and ingests only what is not done', async () => {
  await drop('in/items/old/done.json', '{"n":0}');
  const bucket = { Bucket: stack.deployment.dropBucket };
  const { QueueConfigurations } = await stack.s3.send(new GetBucketNotificationConfigurationCommand(bucket));
  const notify = (NotificationConfiguration: object) =>
    stack.s3.send(new PutBucketNotificationConfigurationCommand({ ...bucket, NotificationConfiguration }));
  await notify({});
  await put(stack, 'in/items/old/a b+é.json', '{"n":1}');
  await collect(
    mapAhead(range(1_000), (folder) => put(stack, `in/items/old/folder${folder}/`, Buffer.alloc(0))),
  );
  await put(stack, 'in/items/old/z.json', '{"n":2}');
  await put(stack, 'in/items/other.json', '{"n":3}');
  await notify({ QueueConfigurations });

  expect(await oneshape('backfill', 'in/items/old/', '--dry-run')).toEqual({
    code: 0,
    stdout: `${source('in/items/old/a%20b%2B%C3%A9.json')}\n${source('in/items/old/z.json')}\n`,
    stderr: 'Would queue 2 drops; 1 drop done or under way already.\n',
  });
  expect(sortedNumbers(await delivered())).toEqual([0]);
  expect(await oneshape('backfill', 'in/items/old/')).toMatchObject({ code: 0 });
  expect((await oneshape('backfill', 'in/items/old/')).stderr).toContain('Queued 0 drops; 3 drops done');
  expect(sortedNumbers(await delivered())).toEqual([1, 2]);
});

test.each([
  [['backfill', 'items/'], /watches only in\/. Did you mean in\/items\/\?/],
  [['rejects', 's3://bucket/in/'], /without s3:/],
  [['replay', '--wait', 'soon'], /whole number/],
  [['status', '--outputs', 'stopped.json'], /Is `oneshape dev` still running/],
])('%j gives one clear line and exit 2', async (args, message) => {
  const stopped = await startProxy(stack.endpoint, async () => 'hang up');
  const outputs = JSON.stringify(stack.outputs).replaceAll(stack.endpoint, stopped.endpoint);
  writeFileSync(join(dirname(config), 'stopped.json'), outputs);
  const { code, stdout, stderr } = await oneshape(...args).finally(() => stopped.stop());
  expect([code, stdout, stderr.trimEnd().split('\n')]).toEqual([2, '', [expect.stringMatching(message)]]);
});
