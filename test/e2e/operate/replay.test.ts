import { writeFileSync } from 'node:fs';
import { DeleteObjectCommand } from '@aws-sdk/client-s3';
import { PurgeQueueCommand } from '@aws-sdk/client-sqs';
import { collect, mapAhead } from '../../../functions/concurrency.js';
import { runCli } from '../../../harness/cli.js';
import { numbered, range, sortedNumbers } from '../../functions/support/items.js';
import { errorReply, isS3, startProxy } from '../../functions/support/proxy.js';
import { put } from '../support/stack.js';
import { useOperator } from './operator.js';

const pipeline = (converter: string, options = '') => `
  const items = defineFeed({ name: 'items', record: c.object({ n: ${converter} }), ${options} });
  export default definePipeline({ feeds: [items], subscriptions: { clean: { pack: true } } });`;

const operator = useOperator(pipeline('c.int()'));
const { oneshape, json, source, delivered, receiptOf, drop } = operator;

async function dropHalfway(key: string) {
  await operator.dropHalfway(key);
  expect(await delivered()).toHaveLength(5_000);
}

const loseDeadLetters = () =>
  operator.stack.sqs.send(
    new PurgeQueueCommand({ QueueUrl: operator.stack.deployment.parts.deadLetterQueueUrl }),
  );

test('drop, reject, fix the feed, replay: every record is delivered once', async () => {
  await drop(
    'in/items/big.json',
    numbered(6_000, (n) => n % 1_000 === 0),
  );
  await drop('in/items/small.json', '{"n":6000,"colour\\u001b[2J":1}\n{"n":6001.5}');

  const [report] = await json('status');
  const shown = await oneshape('status', '--limit', '5');
  const grouped = await runCli(['rejects'], { cwd: operator.file('.') });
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
  const rejects = await json('rejects', 'in/items/big');
  expect(rejects.map(({ line }) => line)).toEqual([1, 1_001, 2_001, 3_001, 4_001, 5_001]);

  operator.edit(pipeline('c.number()'));
  const early = await oneshape('replay', 'in/items/small');
  expect(early).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/not the deployed config[^]*1 clean record, 1 reject/),
  });

  await operator.deploy(pipeline('c.number()'));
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
  const [again, left] = [await oneshape('replay'), await oneshape('rejects')];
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
  const [shown, dryRun] = [await oneshape('status'), await oneshape('replay', '--dry-run')];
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

test('a redrive that fails after it has started is reported, by replay and then by status', async () => {
  await dropHalfway('in/items/undriven.json');
  const tasks = [{ Status: 'COMPLETED', StartedTimestamp: 1 }];
  let looks = 0;
  operator.onCommandRequest = async ({ operation }, forward) => {
    if (!operation.includes('MessageMoveTask')) return forward();
    if (operation === 'StartMessageMoveTask') tasks.unshift({ Status: 'RUNNING', StartedTimestamp: 2 });
    else if (++looks === 3) Object.assign(tasks[0], { Status: 'FAILED', FailureReason: 'KMS.AccessDenied' });
    return { status: 200, headers: {}, body: Buffer.from(JSON.stringify({ Results: tasks.slice(0, 1) })) };
  };
  const failure = expect.stringContaining('The redrive to the parts queue failed: KMS.AccessDenied.');
  expect(await oneshape('replay')).toMatchObject({ code: 1, stderr: failure });
  expect(await oneshape('status')).toMatchObject({ code: 1, stdout: failure });
  // The stuck drop was finished all the same, from its manifest.
  expect(sortedNumbers(await delivered())).toEqual([5_000, 5_001, 5_002]);
  await loseDeadLetters();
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
  const { state, stack } = operator;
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
  const { stack } = operator;
  await operator.unannounced(async () => {
    await put(stack, 'in/items/old/a b+é.json', '{"n":1}');
    await collect(
      mapAhead(range(1_000), (folder) => put(stack, `in/items/old/folder${folder}/`, Buffer.alloc(0))),
    );
    await put(stack, 'in/items/old/z.json', '{"n":2}');
    await put(stack, 'in/items/other.json', '{"n":3}');
  });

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

test('backfill names an object that it may not read, and goes on', async () => {
  await operator.unannounced(async () => {
    for (const n of [1, 2, 3]) await put(operator.stack, `in/items/locked/${n}.json`, `{"n":${n}}`);
  });
  operator.onCommandRequest = async (request, forward) =>
    isS3(request, 'HeadObject', 'in/items/locked/2') ? errorReply(request, 403, 'AccessDenied') : forward();
  const { code, stderr } = await oneshape('backfill', 'in/items/locked/');
  expect(code).toBe(1);
  expect(stderr).toContain(`${source('in/items/locked/2.json')} cannot be read (status 403).`);
  expect(stderr).toMatch(/Queued 2 drops; .*1 object unreadable/);
  expect(stderr).not.toContain('credentials');
  expect(sortedNumbers(await delivered())).toEqual([1, 3]);
});

test('a dry run says how many rejects the local config would mend, and writes nothing', async () => {
  await drop('in/items/try/a.json', '{"n":1}\n{"n":"-"}\n{"n":"-"}\n{"n":"many"}\n{"n":"junk"}');
  await drop('in/items/try/gone.json', '{"n":"-"}');
  await operator.stack.s3.send(
    new DeleteObjectCommand({ Bucket: operator.stack.deployment.dropBucket, Key: 'in/items/try/gone.json' }),
  );
  await delivered();
  const before = await operator.stored();
  const forecast = async (...config: Parameters<typeof pipeline>) => {
    operator.edit(pipeline(...config));
    return (await oneshape('replay', 'in/items/try/', '--dry-run')).stderr;
  };

  expect(await forecast('c.number()')).toMatch(
    /gone.json: nothing would be sent[^]*would mend 0 of 5 rejects/,
  );
  expect(await forecast('c.number()', "records: 'n'")).toMatch(/a.json: .*--whole[^]*would mend 0 of 5/);
  expect(await forecast('c.nonsense()')).toContain('Cannot tell how many');
  // `maxRejects` has no say once a drop has published something.
  const mended = [
    "c.number().nulls('-').optional()",
    "maxRejects: 0, skip: (raw) => raw.n === 'junk'",
  ] as const;
  expect(await forecast(...mended)).toContain(
    'would mend 3 of 5 rejects: 2 records to publish, 2 rejects left.',
  );
  expect(await operator.stored()).toEqual(before);
  expect(await delivered()).toEqual([]);

  await operator.deploy(pipeline(...mended));
  const { stderr } = await oneshape('replay', 'in/items/try/');
  expect(stderr).toContain('a.json: 3 clean records, 1 reject, 1 skipped');
  expect(await delivered()).toHaveLength(2);
  expect((await oneshape('status', 'in/items/try/')).stdout).toMatch(/skipped .*\n.*partial +3 +1 +1 /);
});

test.each([
  [['backfill', 'items/'], /watches only in\/. Did you mean in\/items\/\?/],
  [['rejects', 's3://bucket/in/'], /without s3:/],
  [['replay', '--wait', 'soon'], /whole number/],
  [['status', '--outputs', 'stopped.json'], /Is `oneshape dev` still running/],
])('%j gives one clear line and exit 2', async (args, message) => {
  const { stack } = operator;
  const stopped = await startProxy(stack.endpoint, async () => 'hang up');
  const outputs = JSON.stringify(stack.outputs).replaceAll(stack.endpoint, stopped.endpoint);
  writeFileSync(operator.file('stopped.json'), outputs);
  const { code, stdout, stderr } = await runCli(args, { cwd: operator.file('.') }).finally(() =>
    stopped.stop(),
  );
  expect([code, stdout, stderr.trimEnd().split('\n')]).toEqual([2, '', [expect.stringMatching(message)]]);
});
