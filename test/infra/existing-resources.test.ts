import { Stack } from 'aws-cdk-lib';
import { Annotations, Match, Template } from 'aws-cdk-lib/assertions';
import { Key } from 'aws-cdk-lib/aws-kms';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { Queue } from 'aws-cdk-lib/aws-sqs';
import { ENVIRONMENT } from '../../functions/settings.js';
import { fromOutputs } from '../../infra/outputs.js';
import { grantsIn } from '../e2e/support/iam.js';
import { addPipeline, newApp, newStack, readerOf, resolved, templateOf } from './support/app.js';

const KEY_ARN = 'arn:aws:kms:us-east-1:000000000000:key/1234';

function actionsOn(stack: Stack, resource: string): string[] {
  const grants = grantsIn(templateOf(stack)).filter((grant) => grant.resource.includes(resource));
  return [...new Set(grants.map(({ caller, action }) => `${caller} ${action}`))].sort();
}

test('an existing bucket is watched and read under its prefix alone, and keeps its other notifications', () => {
  const stack = newStack();
  const encryptionKey = Key.fromKeyArn(stack, 'Key', KEY_ARN);
  const dropBucket = Bucket.fromBucketAttributes(stack, 'Partners', {
    bucketName: 'partners',
    encryptionKey,
  });
  addPipeline(stack, { dropBucket, dropPrefix: 'in box/day=é+1/' });

  expect(Object.keys(resolved(stack, 'AWS::S3::Bucket'))).toEqual(['pipeline-state-bucket']);
  const Filter = { Key: { FilterRules: [{ Name: 'prefix', Value: 'in+box/day%3D%C3%A9%2B1/' }] } };
  expect(Object.values(resolved(stack, 'Custom::S3BucketNotifications'))).toMatchObject([
    {
      BucketName: 'partners',
      Managed: false,
      NotificationConfiguration: { QueueConfigurations: [{ Filter }] },
    },
  ]);
  const reads = ['intake s3:GetObject', 'intake s3:GetObjectVersion'];
  expect(actionsOn(stack, ':partners/in box/day=é+1/*')).toEqual(reads);
  expect(actionsOn(stack, ':partners')).toEqual([...reads, 'intake s3:ListBucket']);
  expect(actionsOn(stack, KEY_ARN)).toEqual(['intake kms:Decrypt']);
});

test('an existing queue is sent to in place of a new one', () => {
  const stack = newStack();
  const queueArn = 'arn:aws:sqs:us-east-1:111111111111:ledger';
  const billing = Queue.fromQueueAttributes(stack, 'Ledger', { queueArn, keyArn: KEY_ARN });
  addPipeline(stack, { queues: { billing } });

  const queueUrl = 'https://sqs.us-east-1.amazonaws.com/111111111111/ledger';
  Template.fromStack(stack).resourceCountIs('AWS::SQS::Queue', 6);
  expect(Object.values(resolved(stack, 'AWS::Lambda::Function'))[1]).toMatchObject({
    Environment: { Variables: { [ENVIRONMENT.existingQueueUrls]: JSON.stringify({ billing: queueUrl }) } },
  });
  expect(actionsOn(stack, queueArn)).toEqual([
    'normalize sqs:GetQueueAttributes',
    'normalize sqs:SendMessage',
  ]);
  expect(actionsOn(stack, KEY_ARN)).toEqual(['normalize kms:Decrypt', 'normalize kms:GenerateDataKey']);
  const [deployment] = fromOutputs({ Test: readerOf(stack).outputs() });
  expect(deployment.subscriptions.billing).toEqual({ queueUrl, deadLetterQueueUrl: undefined });
});

test('one key encrypts every bucket and queue, and S3 and both functions may use it', () => {
  const stack = newStack();
  addPipeline(stack, { encryptionKey: new Key(stack, 'Key') });

  const template = Template.fromStack(stack);
  const arn = { 'Fn::GetAtt': [Match.stringLikeRegexp('^Key'), 'Arn'] };
  template.allResourcesProperties('AWS::SQS::Queue', { KmsMasterKeyId: arn });
  template.allResourcesProperties('AWS::S3::Bucket', {
    BucketEncryption: {
      ServerSideEncryptionConfiguration: [
        {
          BucketKeyEnabled: true,
          ServerSideEncryptionByDefault: { SSEAlgorithm: 'aws:kms', KMSMasterKeyID: arn },
        },
      ],
    },
  });
  const forS3 = Match.objectLike({
    Principal: { Service: 's3.amazonaws.com' },
    Action: ['kms:Decrypt', 'kms:GenerateDataKey'],
  });
  template.hasResourceProperties('AWS::KMS::Key', { KeyPolicy: { Statement: Match.arrayWith([forS3]) } });
  expect(actionsOn(stack, ':kms:')).toEqual([
    'intake kms:Decrypt',
    'intake kms:GenerateDataKey',
    'normalize kms:Decrypt',
    'normalize kms:GenerateDataKey',
  ]);
});

test('an imported key comes with a warning of what its policy needs', () => {
  const stack = newStack();
  addPipeline(stack, { encryptionKey: Key.fromKeyArn(stack, 'Key', KEY_ARN) });
  Annotations.fromStack(stack).hasWarning(
    '/Test/Pipeline',
    Match.stringLikeRegexp('must allow s3.amazonaws.com'),
  );
});

test('a bucket, a queue and a key from another stack make no cycle', () => {
  const app = newApp();
  const [storage, stack] = [new Stack(app, 'Storage'), new Stack(app, 'Test')];
  const encryptionKey = new Key(storage, 'Key');
  addPipeline(stack, {
    encryptionKey,
    dropBucket: new Bucket(storage, 'Partners', { encryptionKey }),
    queues: { billing: new Queue(storage, 'Ledger', { encryptionMasterKey: encryptionKey }) },
  });

  Template.fromStack(stack).resourceCountIs('Custom::S3BucketNotifications', 1);
  expect(stack.dependencies.map(String)).toEqual(['Storage']);
  expect(storage.dependencies).toHaveLength(0);
});

test('pipelines that share a bucket from another stack set its notifications together', () => {
  const app = newApp();
  const dropBucket = new Bucket(new Stack(app, 'Storage'), 'Partners');
  const stack = new Stack(app, 'Test');
  addPipeline(stack, { dropBucket, dropPrefix: 'east/' }, 'East');
  addPipeline(stack, { dropBucket, dropPrefix: 'west/' }, 'West');

  const notifications = Object.values(
    Template.fromStack(stack).findResources('Custom::S3BucketNotifications'),
  );
  expect(
    notifications.map(({ Properties }) => Properties.NotificationConfiguration.QueueConfigurations.length),
  ).toEqual([2]);
});
