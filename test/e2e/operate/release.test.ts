import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { SendMessageCommand } from '@aws-sdk/client-sqs';
import { jest } from '@jest/globals';
import { Bucket } from '../../../functions/aws/bucket.js';
import { sortedNumbers } from '../../functions/support/items.js';
import { useOperator } from './operator.js';

// Both buckets and the queues, as version 0.1.0 left them with this pipeline and `c.int()`: drops that are
// clean, partial, replayed, without a feed, stuck, and waiting in each queue. Never edit the fixture.
const release = JSON.parse(
  readFileSync(new URL('../../fixtures/format-1/whole-state.json', import.meta.url), 'utf8'),
);

const operator = useOperator(`
  const record = c.object({ n: c.number(), note: c.string().optional() });
  const items = defineFeed({ name: 'items', match: 'items/**', record });
  export default definePipeline({ feeds: [items], subscriptions: { clean: { pack: true } } });`);
const { oneshape, json, source, delivered, receiptOf } = operator;

/** An upload's time is part of its id, and the emulator takes it from this process's clock. */
async function restore(bucket: Bucket, objects) {
  for (const { key, lastModified, text, gzip } of objects) {
    jest.setSystemTime(new Date(lastModified));
    await bucket.write(key, gzip ? gunzipSync(Buffer.from(gzip, 'base64')) : Buffer.from(text));
  }
}

async function enqueue(QueueUrl: string, bodies: string[]) {
  for (const MessageBody of bodies)
    await operator.stack.sqs.send(new SendMessageCommand({ QueueUrl, MessageBody }));
}

beforeAll(async () => {
  const { s3, deployment } = operator.stack;
  await operator.unannounced(async () => {
    const timers = [
      'setTimeout',
      'clearTimeout',
      'setInterval',
      'clearInterval',
      'setImmediate',
      'clearImmediate',
    ] as const;
    jest.useFakeTimers({ doNotFake: [...timers, 'nextTick', 'queueMicrotask', 'performance', 'hrtime'] });
    await restore(new Bucket(s3, deployment.dropBucket), release.drops);
    await restore(operator.state, release.state);
    jest.useRealTimers();
  });
  await enqueue(deployment.parts.deadLetterQueueUrl, release.queues.partsDeadLetters);

  const outputs = JSON.parse(readFileSync(operator.outputsFile, 'utf8'));
  expect(outputs.Oneshape).toHaveProperty('PipelineOneshapeSummary');
  outputs.Oneshape.PipelineOneshapeSummary = release.summary;
  writeFileSync(operator.outputsFile, JSON.stringify(outputs));
});

const statuses = async () => {
  const [{ drops }] = await json('status', 'in/');
  return Object.fromEntries(drops.map(({ key, status }) => [/\w+(?=\.)/.exec(key)![0], status]));
};

test('status, rejects and a dry run read what the release stored', async () => {
  expect(await statuses()).toEqual({
    clean: 'clean',
    big: 'clean',
    partial: 'partial',
    replayed: 'partial',
    notes: 'rejected',
    stuck: 'stuck',
    queued: 'waiting',
    announced: 'waiting',
  });
  expect(await json('status')).toMatchObject([
    { recent: { length: 5 }, unfinished: [{ partsDone: 1, stuck: true }] },
  ]);
  expect((await json('rejects')).map(({ raw }) => raw).sort()).toEqual([
    '',
    '{"n":"private-five"}',
    '{"n":"private-seven"}',
    '{"n":4.5}',
  ]);
  expect((await oneshape('replay', '--dry-run')).stderr).toContain('would mend 1 of 4 rejects');
});

test('resend sends what the release published, under the ids that it gave', async () => {
  const { drop } = await receiptOf('in/items/partial.json');
  for (const name of ['partial', 'clean', 'replayed', 'big'])
    expect(await oneshape('resend', `in/items/${name}`)).toMatchObject({ code: 0 });
  const events = await delivered();
  expect(events.find(({ id }) => id === `${drop.id}-0`)).toMatchObject({ resend: 1, data: { n: 3 } });
  expect(events.map((event) => event.data?.n ?? 'dataref').sort()).toEqual([1, 2, 3, 6, 'dataref']);
});

test('what the release queued is finished, and its dead letter is redriven', async () => {
  const { intake, parts } = operator.stack.deployment;
  await enqueue(intake.queueUrl, release.queues.intake);
  await enqueue(parts.queueUrl, release.queues.parts);
  await operator.stack.idle();
  expect(sortedNumbers(await delivered())).toEqual([4, 9, 11]);

  expect(await oneshape('dismiss', 'in/notes.txt')).toMatchObject({
    code: 0,
    stdout: `${source('in/notes.txt')}\n`,
  });
  await oneshape('replay');
  expect(sortedNumbers(await delivered())).toEqual([8]);
  expect(await statuses()).toMatchObject({ stuck: 'partial', queued: 'partial', announced: 'clean' });
  expect(await receiptOf('in/notes.txt')).toMatchObject({ revision: 0 });
  expect((await oneshape('backfill', '')).stderr).toContain('Queued 0 drops; 8 drops done');
});

test('erase leaves none of the text that the release stored', async () => {
  expect(await operator.foldersHolding('private')).toEqual([
    'markers',
    'parts',
    'receipts',
    'records',
    'rejects',
  ]);
  expect(await oneshape('erase', '', '--yes')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('Erased 8 drops'),
  });
  expect(await operator.foldersHolding('private')).toEqual([]);
  expect(await receiptOf('in/items/stuck.json')).toMatchObject({ read: 5_002, clean: 5_000, rejected: 2 });
  expect(await oneshape('rejects', '--all')).toMatchObject({ code: 0 });
});
