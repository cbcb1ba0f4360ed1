import { SendMessageCommand } from '@aws-sdk/client-sqs';
import { dirname, join } from 'node:path';
import type { ObservedRequest } from '../../cli/local/requests.js';
import { startLocalStack, type LocalStack } from '../../cli/local/stack.js';
import type { Template } from '../../cli/local/template.js';
import { Bucket } from '../../functions/aws/bucket.js';
import { startResend } from '../../functions/state/resends.js';
import { runCli } from '../../harness/cli.js';
import { deniedRequests, grantsIn } from './support/iam.js';
import { put, receipts, writeConfig, writeProject } from './support/stack.js';

/** Lambda itself makes these calls with the function's role, to poll its queue and to write its logs. */
const LAMBDA_ACTIONS = ['sqs:ReceiveMessage', 'sqs:DeleteMessage', 'sqs:GetQueueAttributes'];

const config = writeConfig(
  `const orders = defineFeed({ name: 'orders', record: c.object({ unit: c.lookup('units.json', c.json(), { key: 'id' }), note: c.string().optional() }) });
  const strict = defineFeed({ name: 'strict', record: c.int(), duplicates: 'skip', maxRejects: 0 });
  export default definePipeline({ feeds: [orders, strict], subscriptions: { clean: { pack: true } } });`,
  { 'lookups/units.json': '[{"id": 1, "name": "kg"}]' },
);
const requests: ObservedRequest[] = [];
let stack: LocalStack;

/** Takes the functions down every path that makes a different kind of call. */
beforeAll(async () => {
  let faultsLeft = 2;
  let bothFaulted: () => void;
  const faults = new Promise<void>((resolve) => (bothFaulted = resolve));
  stack = await startLocalStack({
    config,
    onRequest: (request) => {
      requests.push(request);
      if (request.operation === 'ChangeMessageVisibility' && --faultsLeft === 0) bothFaulted();
    },
  });
  const { dropBucket, intake, parts } = stack.deployment;
  const send = (QueueUrl: string, body: object) =>
    stack.sqs.send(new SendMessageCommand({ QueueUrl, MessageBody: JSON.stringify(body) }));

  await put(stack, 'orders/small.json', '{"unit": 1}');
  await put(
    stack,
    'orders/big.ndjson',
    `{"unit": 9}\n{"unit": 1, "note": "${'x'.repeat(1_500_000)}"}\n{"unit": 1}\n`,
  );
  await put(stack, 'strict/empty.json', '[]');
  await put(stack, 'strict/bad.json', '"x"');
  await put(stack, 'strict/two-parts.json', '1\n'.repeat(5_001));
  await put(stack, 'no-feed.json', '{}');
  const objects = [{ key: 'orders/small.json', versionId: 'v1' }, { key: 'orders/deleted.json' }];
  const Records = objects.map((object) => ({ s3: { bucket: { name: dropBucket }, object } }));
  await send(intake.queueUrl, { Records });
  await stack.idle();

  const outputs = join(writeProject({ 'outputs.json': JSON.stringify(stack.outputs) }), 'outputs.json');
  await runCli(['replay', '--outputs', outputs], { cwd: dirname(config) });
  await stack.idle();

  const state = new Bucket(stack.s3, stack.deployment.stateBucket);
  for (const { drop } of await receipts(stack)) {
    if (/small|empty/.test(drop.key)) await send(intake.queueUrl, await startResend(state, drop));
  }
  await stack.idle();

  await Promise.all([
    send(intake.queueUrl, { nonsense: true }),
    send(parts.queueUrl, { nonsense: true }),
    faults,
  ]);
});
afterAll(() => stack.stop());

test("every call of each function is allowed by that function's role", async () => {
  const outcomes = (await receipts(stack)).map(({ status, revision }) => `${status} ${revision}`);
  expect(outcomes).toEqual(expect.arrayContaining(['clean 0', 'partial 1', 'rejected 1']));
  expect(deniedRequests(stack.template, requests)).toEqual([]);
});

test('each role lets Lambda poll its queue and write its logs', () => {
  for (const [caller, name] of [
    ['intake', 'Intake'],
    ['normalize', 'Normalize'],
  ]) {
    const onQueue = LAMBDA_ACTIONS.map((action) => ({
      caller,
      action,
      resource: expect.stringContaining(`${name}Queue`),
    }));
    const onLogs = { caller, action: 'logs:PutLogEvents', resource: expect.stringContaining(`${name}Logs`) };
    expect(grantsIn(stack.template)).toEqual(expect.arrayContaining([...onQueue, onLogs]));
  }
});

test('removing any other grant has a call denied, so the roles hold nothing to spare', () => {
  const before = grantsIn(stack.template).map((grant) => JSON.stringify(grant));
  const spare = [...withOneGrantLess(stack.template)]
    .filter((template) => deniedRequests(template, requests).length === 0)
    .flatMap((template) => {
      const after = grantsIn(template).map((grant) => JSON.stringify(grant));
      return before.filter((grant) => !after.includes(grant)).map((grant) => JSON.parse(grant));
    });
  const isForLambda = ({ action, resource }) =>
    action.startsWith('logs:') ||
    (LAMBDA_ACTIONS.includes(action) && /(Intake|Normalize)Queue/.test(resource));
  expect(spare.filter((grant) => !isForLambda(grant))).toEqual([]);
});

/** Copies of the template, each lacking one action on one resource. */
function* withOneGrantLess(template: Template): Generator<Template> {
  for (const [id, { Type, Properties }] of Object.entries(template.Resources)) {
    if (Type !== 'AWS::IAM::Policy') continue;
    const single = Properties!.PolicyDocument!['Statement'].flatMap((statement) =>
      [statement.Action]
        .flat()
        .flatMap((Action) =>
          [statement.Resource].flat().map((Resource) => ({ ...statement, Action, Resource })),
        ),
    );
    for (const removed of single) {
      const PolicyDocument = { Statement: single.filter((statement) => statement !== removed) };
      yield {
        ...template,
        Resources: { ...template.Resources, [id]: { Type, Properties: { ...Properties, PolicyDocument } } },
      };
    }
  }
}
