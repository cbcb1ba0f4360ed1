import { Duration, Stack } from 'aws-cdk-lib';
import { Match, Template } from 'aws-cdk-lib/assertions';
import { AccountRootPrincipal, Role } from 'aws-cdk-lib/aws-iam';
import { Key } from 'aws-cdk-lib/aws-kms';
import { Queue } from 'aws-cdk-lib/aws-sqs';
import { addConsumerFunction, addPipeline, newApp, newStack, resolved } from './support/app.js';

test('a granted role can consume its queue and read its own big records, and nothing else', () => {
  const stack = newStack();
  addPipeline(stack)
    .subscription('billing')
    .grantConsume(new Role(stack, 'Service', { assumedBy: new AccountRootPrincipal() }));

  const [, policy] = Object.entries(resolved(stack, 'AWS::IAM::Policy')).find(([name]) =>
    name.startsWith('Service'),
  )!;
  expect(policy.PolicyDocument['Statement']).toEqual([
    {
      Effect: 'Allow',
      Action: expect.arrayContaining(['sqs:ReceiveMessage', 'sqs:DeleteMessage']),
      Resource: expect.stringMatching(/^arn:aws:sqs:.*-billing$/),
    },
    {
      Effect: 'Allow',
      Action: 's3:GetObject',
      Resource: 'arn:aws:s3:::pipeline-state-bucket/records/billing/*',
    },
  ]);
});

test('one statement wires a function in another stack, with a key too, and makes no cycle', () => {
  const app = newApp();
  const [stack, service] = [new Stack(app, 'Test'), new Stack(app, 'Service')];
  const pipeline = addPipeline(stack, { encryptionKey: new Key(stack, 'Key') });

  pipeline.subscription('billing').addConsumer(addConsumerFunction(service), { batchSize: 5 });

  const template = Template.fromStack(service);
  template.hasResourceProperties('AWS::Lambda::EventSourceMapping', {
    BatchSize: 5,
    FunctionResponseTypes: ['ReportBatchItemFailures'],
  });
  for (const Action of ['s3:GetObject', 'kms:Decrypt', Match.arrayWith(['sqs:ReceiveMessage'])]) {
    template.hasResourceProperties('AWS::IAM::Policy', {
      PolicyDocument: { Statement: Match.arrayWith([Match.objectLike({ Action })]) },
    });
  }
  expect(service.dependencies.map(String)).toEqual(['Test']);
  expect(stack.dependencies).toHaveLength(0);
});

describe('a consumer with a long timeout', () => {
  const timeout = Duration.minutes(10);

  test("lengthens its own queue's visibility timeout, as does its batching window", () => {
    const stack = newStack();
    const pipeline = addPipeline(stack);
    pipeline
      .subscription('billing')
      .addConsumer(addConsumerFunction(stack, { timeout }), { maxBatchingWindow: Duration.seconds(20) });
    pipeline.subscription('archive').addConsumer(addConsumerFunction(stack, {}, 'Quick'));

    const named = Object.values(resolved(stack, 'AWS::SQS::Queue')).filter(({ QueueName }) => QueueName);
    expect(named.map((queue) => queue.VisibilityTimeout)).toEqual([3620, 300]);
  });

  test('is refused for an existing queue that Lambda would refuse', () => {
    const stack = newStack();
    const billing = addPipeline(stack, { queues: { billing: new Queue(stack, 'Ledger') } }).subscription(
      'billing',
    );
    expect(() => billing.addConsumer(addConsumerFunction(stack, { timeout }))).toThrow(
      /may run for 600 s, but queues.billing hides a message for only 30 s/,
    );
  });
});

test('an unknown subscription is refused, with the known ones', () => {
  expect(() => addPipeline(newStack()).subscription('biling')).toThrow(
    'Test/Pipeline has no subscription "biling". Its config has: billing, archive.',
  );
});
