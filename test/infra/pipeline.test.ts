import { Match, Template } from 'aws-cdk-lib/assertions';
import { RetentionDays } from 'aws-cdk-lib/aws-logs';
import { ENVIRONMENT } from '../../functions/settings.js';
import { fromOutputs } from '../../infra/outputs.js';
import { addPipeline, configWith, newStack, readerOf, resolved } from './support/app.js';

const DAY = 86_400;
const ownFunctions = (stack) =>
  Object.entries(resolved(stack, 'AWS::Lambda::Function'))
    .filter(([name]) => name.startsWith('Pipeline'))
    .map(([, properties]) => properties);

describe('with only a config', () => {
  const stack = newStack();
  addPipeline(stack);
  const template = Template.fromStack(stack);
  const queues = resolved(stack, 'AWS::SQS::Queue');
  const queueOf = (arn: string) => queues[arn.split(':').at(-1)!];
  const dataHolders = {
    ...template.findResources('AWS::S3::Bucket'),
    ...template.findResources('AWS::SQS::Queue'),
  };

  // A changed logical id makes CloudFormation replace the resource, and strands the data in the old one.
  test('the logical ids of the buckets and queues are pinned', () => {
    expect(Object.keys(dataHolders).sort()).toEqual([
      'PipelineDropBucket792C5864',
      'PipelineIntakeDeadLetterQueue50A8ED56',
      'PipelineIntakeQueue53CF5F3D',
      'PipelineNormalizeDeadLetterQueue2D4337A1',
      'PipelineNormalizeQueue913AF8A1',
      'PipelineStateBucket21DE7A86',
      'PipelineSubscriptionarchiveDeadLetterQueueE533CD8A',
      'PipelineSubscriptionarchiveQueueF6BC7769',
      'PipelineSubscriptionbillingDeadLetterQueue652CFA5F',
      'PipelineSubscriptionbillingQueue524F2E08',
    ]);
  });

  test('whatever holds data is retained when deleted or replaced, but not after a failed first deploy', () => {
    for (const { DeletionPolicy, UpdateReplacePolicy } of Object.values(dataHolders)) {
      expect(DeletionPolicy).toBe('RetainExceptOnCreate');
      expect(UpdateReplacePolicy).toBe('Retain');
    }
  });

  test('buckets and queues are private and encrypted, and the drop bucket is versioned', () => {
    template.allResourcesProperties('AWS::S3::Bucket', {
      BucketEncryption: {
        ServerSideEncryptionConfiguration: [{ ServerSideEncryptionByDefault: { SSEAlgorithm: 'AES256' } }],
      },
      PublicAccessBlockConfiguration: {
        BlockPublicAcls: true,
        BlockPublicPolicy: true,
        IgnorePublicAcls: true,
        RestrictPublicBuckets: true,
      },
    });
    template.allResourcesProperties('AWS::SQS::Queue', { SqsManagedSseEnabled: true });
    expect(resolved(stack, 'AWS::S3::Bucket')['pipeline-drop-bucket']).toMatchObject({
      VersioningConfiguration: { Status: 'Enabled' },
    });
  });

  test.each([
    ['AWS::S3::BucketPolicy', 2],
    ['AWS::SQS::QueuePolicy', 8],
  ])('every %s refuses plain HTTP', (type, count) => {
    const denial = Match.objectLike({
      Effect: 'Deny',
      Condition: { Bool: { 'aws:SecureTransport': 'false' } },
    });
    template.resourcePropertiesCountIs(
      type,
      { PolicyDocument: { Statement: Match.arrayWith([denial]) } },
      count,
    );
  });

  test('only the drop bucket may have S3 send to the intake queue', () => {
    const allowed = Object.values(resolved(stack, 'AWS::SQS::QueuePolicy'))
      .flatMap(({ PolicyDocument }) => PolicyDocument['Statement'])
      .filter(({ Effect }) => Effect === 'Allow');
    expect(allowed).toEqual([
      {
        Effect: 'Allow',
        Action: 'sqs:SendMessage',
        Principal: { Service: 's3.amazonaws.com' },
        Resource: expect.stringContaining(':PipelineIntakeQueue'),
        Condition: {
          ArnEquals: { 'aws:SourceArn': 'arn:aws:s3:::pipeline-drop-bucket' },
          StringEquals: { 'aws:SourceAccount': '000000000000' },
        },
      },
    ]);
  });

  test('every queue has a dead-letter queue of its own that keeps messages for longer', () => {
    const sources = Object.values(queues).filter(({ RedrivePolicy }) => RedrivePolicy);
    const targets = sources.map(({ RedrivePolicy }) => queueOf(RedrivePolicy['deadLetterTargetArn']));
    expect(new Set([...sources, ...targets]).size).toBe(Object.keys(queues).length);
    expect(sources.map((queue) => queue.MessageRetentionPeriod)).toEqual(Array(4).fill(7 * DAY));
    expect(targets.map((queue) => queue.MessageRetentionPeriod)).toEqual(Array(4).fill(14 * DAY));
  });

  test('only parts and big records expire, after any message that points to them', () => {
    const expiring = Object.values(resolved(stack, 'AWS::S3::Bucket'))
      .flatMap(({ LifecycleConfiguration }) => LifecycleConfiguration['Rules'])
      .filter(({ ExpirationInDays }) => ExpirationInDays);
    expect(expiring).toMatchObject([
      { Prefix: 'parts/', ExpirationInDays: 30, Status: 'Enabled' },
      { Prefix: 'records/', ExpirationInDays: 30, Status: 'Enabled' },
    ]);
  });

  test('the functions run Node 24 on arm64, with a full core and logs that expire', () => {
    const expected = { Runtime: 'nodejs24.x', Architectures: ['arm64'], MemorySize: 1769 };
    expect(ownFunctions(stack)).toMatchObject([expected, expected]);
    template.resourcePropertiesCountIs('AWS::Logs::LogGroup', { RetentionInDays: 30 }, 2);
  });

  test('each function takes one message at a time, reports failures, and ends before the message reappears', () => {
    const mappings = Object.values(resolved(stack, 'AWS::Lambda::EventSourceMapping'));
    expect(mappings).toHaveLength(2);
    for (const mapping of mappings) {
      expect(mapping).toMatchObject({ BatchSize: 1, FunctionResponseTypes: ['ReportBatchItemFailures'] });
      const { Timeout } = resolved(stack, 'AWS::Lambda::Function')[mapping.FunctionName];
      expect(queueOf(mapping.EventSourceArn).VisibilityTimeout).toBe(6 * Timeout);
    }
  });

  test("the outputs name every bucket and queue, and a subscription's URL is the prefix plus its name", () => {
    const outputs = readerOf(stack).outputs();
    const named = Object.values(outputs).map((value) => value.split('/').at(-1));
    expect(named).toEqual(
      expect.arrayContaining([...Object.keys(queues), ...Object.keys(resolved(stack, 'AWS::S3::Bucket'))]),
    );

    const prefix = ownFunctions(stack)[1].Environment['Variables'][ENVIRONMENT.queueUrlPrefix];
    expect(outputs.PipelineQueueBilling).toBe(`${prefix}billing`);
  });

  test("queue names hold the stack's id, so that retained queues do not block a new stack", () => {
    const names = Object.values(dataHolders).flatMap(({ Properties }) => Properties.QueueName ?? []);
    expect(names.map((name) => JSON.stringify(name).includes('AWS::StackId'))).toEqual([true, true]);
  });
});

test('memory, concurrency and log retention can be set', () => {
  const stack = newStack();
  addPipeline(stack, {
    intake: { memorySize: 3008, maxConcurrency: 2 },
    normalize: { memorySize: 512, maxConcurrency: 200 },
    logRetention: RetentionDays.ONE_WEEK,
  });
  expect(ownFunctions(stack)).toMatchObject([{ MemorySize: 3008 }, { MemorySize: 512 }]);
  expect(Object.values(resolved(stack, 'AWS::Lambda::EventSourceMapping'))).toMatchObject([
    { ScalingConfig: { MaximumConcurrency: 2 } },
    { ScalingConfig: { MaximumConcurrency: 200 } },
  ]);
  Template.fromStack(stack).allResourcesProperties('AWS::Logs::LogGroup', { RetentionInDays: 7 });
});

test('fifty subscriptions with the longest names fit the limits of each service', () => {
  const names = Array.from({ length: 50 }, (_, index) => `s${index}`.padEnd(40, 'x'));
  const stack = newStack({ stackName: 'S'.repeat(128) });
  addPipeline(stack, { config: configWith(names) });

  const queueNames = Object.values(resolved(stack, 'AWS::SQS::Queue')).flatMap(
    ({ QueueName }) => QueueName ?? [],
  );
  expect(new Set(queueNames).size).toBe(50);
  for (const name of queueNames) expect(name).toMatch(/^[\w-]{1,80}$/);
  for (const { Environment } of ownFunctions(stack))
    expect(JSON.stringify(Environment).length).toBeLessThan(4096);
  for (const { PolicyDocument } of Object.values(resolved(stack, 'AWS::IAM::Policy'))) {
    expect(JSON.stringify(PolicyDocument).length).toBeLessThan(10_240);
  }
  const [{ DashboardBody }] = Object.values(resolved(stack, 'AWS::CloudWatch::Dashboard'));
  const alarmWidgets = JSON.parse(DashboardBody).widgets.filter(({ type }) => type === 'alarm');
  expect(alarmWidgets.map(({ properties }) => properties.alarms.length)).toEqual([100, 9]);
  const template = Template.fromStack(stack).toJSON();
  expect(Object.keys(template.Outputs).length).toBeLessThanOrEqual(200);
  expect(JSON.stringify(template, null, 1).length).toBeLessThan(1_000_000);
});

test('two pipelines in one stack, and subscriptions with awkward names, stay apart', () => {
  const names = ['a-b', 'a_b', 'ab', 'Default', 'Intake', 'constructor'];
  const stack = newStack();
  addPipeline(stack, { config: configWith(names) }, 'east-1');
  addPipeline(stack, { config: configWith(names) }, 'east1');

  const deployments = fromOutputs({ Test: readerOf(stack).outputs() });
  expect(deployments.map(({ subscriptions }) => Object.keys(subscriptions))).toEqual([names, names]);
  const queues = deployments.flatMap(({ subscriptions }) => Object.entries(subscriptions));
  expect(new Set(queues.map(([, { queueUrl }]) => queueUrl)).size).toBe(12);
  for (const [name, { queueUrl }] of queues) expect(queueUrl.endsWith(`-${name}`)).toBe(true);
});
