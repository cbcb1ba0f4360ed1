import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Stack } from 'aws-cdk-lib';
import { Template } from 'aws-cdk-lib/assertions';
import { Key } from 'aws-cdk-lib/aws-kms';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { SnsDestination } from 'aws-cdk-lib/aws-s3-notifications';
import { Topic } from 'aws-cdk-lib/aws-sns';
import { TemplateReader } from '../../cli/local/template.js';
import { offlineEnvironment } from '../../harness/offline.js';
import { root, writeConfig, writeProject } from '../../harness/scratch.js';
import { addPipeline, newApp } from './support/app.js';

const outdir = writeProject({});
const ACCOUNT = { StringEquals: { 'aws:SourceAccount': '000000000000' } };
const intakeArn = (queue: string) => expect.stringContaining(`:PipelineIntake${queue}`);

function templateOf(stack: string) {
  return JSON.parse(readFileSync(join(outdir, `${stack}.template.json`), 'utf8'));
}

function resources(stack: string, type: string) {
  return new TemplateReader(templateOf(stack), '').resources(type).map(({ properties }) => properties);
}

const allowedToSend = (stack: string) =>
  resources(stack, 'AWS::SQS::QueuePolicy')
    .flatMap(({ PolicyDocument }) => PolicyDocument.Statement)
    .filter(({ Effect }) => Effect === 'Allow');

beforeAll(async () => {
  const config = writeConfig(
    `export default defineFeed({ name: 'orders', expectEvery: '7d', record: c.object({ id: c.int() }) });`,
  );
  const cdk = join(root, 'node_modules/aws-cdk/bin/cdk');
  const app = ['--app', 'node --import tsx test/infra/support/routes-app.ts', '-c', `config=${config}`];
  await promisify(execFile)(process.execPath, [cdk, 'synth', '--strict', '--quiet', '-o', outdir, ...app], {
    cwd: root,
    env: offlineEnvironment(writeProject({})),
  });
});

test('every route passes `cdk synth --strict` and cdk-nag, with and without a key and an imported bucket', () => {
  expect(readdirSync(outdir).filter((file) => file.endsWith('.template.json'))).toHaveLength(3 * 2 * 2 + 1);
});

test("through EventBridge, one rule takes the prefix's new objects, and only it may send", () => {
  const stack = 'eventbridge-imported';
  expect(resources(stack, 'Custom::S3BucketNotifications')).toMatchObject([
    { BucketName: 'partners', Managed: false },
  ]);
  expect(resources(stack, 'Custom::S3BucketNotifications')[0].NotificationConfiguration).toEqual({
    EventBridgeConfiguration: {},
  });
  expect(resources(stack, 'AWS::Events::Rule')).toMatchObject([
    {
      EventPattern: {
        source: ['aws.s3'],
        'detail-type': ['Object Created'],
        detail: { bucket: { name: ['partners'] }, object: { key: [{ prefix: 'in box/' }] } },
      },
      Targets: [{ Arn: intakeArn('Queue'), DeadLetterConfig: { Arn: intakeArn('DeadLetterQueue') } }],
    },
  ]);
  expect(allowedToSend(stack)).toMatchObject(
    ['DeadLetterQueue', 'Queue'].map((queue) => ({
      Principal: { Service: 'events.amazonaws.com' },
      Resource: intakeArn(queue),
      Condition: { ArnEquals: { 'aws:SourceArn': expect.stringContaining('DropRule') } },
    })),
  );
});

test("from a topic, the queue subscribes once its policy stands, and the bucket's notifications are left alone", () => {
  const stack = 'topic-imported';
  expect(resources(stack, 'Custom::S3BucketNotifications')).toEqual([]);
  expect(resources(stack, 'AWS::SNS::Subscription')).toMatchObject([
    { Endpoint: intakeArn('Queue'), RedrivePolicy: { deadLetterTargetArn: intakeArn('DeadLetterQueue') } },
  ]);
  const all = Object.values(templateOf(stack).Resources);
  expect(all.find(({ Type }) => Type === 'AWS::SNS::Subscription').DependsOn).toContainEqual(
    expect.stringContaining('IntakeQueuePolicy'),
  );
  expect(allowedToSend(stack)).toMatchObject(
    ['DeadLetterQueue', 'Queue'].map((queue) => ({
      Principal: { Service: 'sns.amazonaws.com' },
      Resource: intakeArn(queue),
      Condition: { ArnEquals: { 'aws:SourceArn': expect.stringContaining('Uploads') } },
    })),
  );
});

test.each([
  ['notification', 's3'],
  ['eventbridge', 'events'],
  ['topic', 'sns'],
])('by %s, the key serves only %s, and only for this account', (route, service) => {
  const [{ KeyPolicy }] = resources(`${route}-key`, 'AWS::KMS::Key');
  expect(KeyPolicy.Statement.filter(({ Principal }) => Principal.Service)).toMatchObject([
    { Principal: { Service: `${service}.amazonaws.com` }, Condition: ACCOUNT },
  ]);
});

test('in a VPC, both functions have its subnets and may make their network interfaces', () => {
  const functions = Object.values(templateOf('in-vpc').Resources)
    .map(({ Properties }) => Properties)
    .filter((properties) => properties?.VpcConfig);
  const inner = { Ref: expect.stringContaining('NetworkInnerSubnet') };
  expect(functions.map(({ VpcConfig }) => VpcConfig.SubnetIds)).toEqual(Array(2).fill([inner, inner]));
  const allowed = resources('in-vpc', 'AWS::IAM::Policy').filter((policy) =>
    JSON.stringify(policy).includes('ec2:CreateNetworkInterface'),
  );
  expect(allowed).toHaveLength(2);
});

test('a bucket, its topic and their key in another stack make no cycle', () => {
  const app = newApp();
  const storage = new Stack(app, 'Storage');
  const encryptionKey = new Key(storage, 'Key');
  const dropBucket = new Bucket(storage, 'Partners', { encryptionKey });
  const topic = new Topic(storage, 'Uploads', { masterKey: encryptionKey });
  dropBucket.addObjectCreatedNotification(new SnsDestination(topic));
  const stack = new Stack(app, 'Test');
  addPipeline(stack, { encryptionKey, dropBucket, dropEvents: topic }, 'East');
  addPipeline(stack, { encryptionKey, dropBucket, dropEvents: 'eventbridge' }, 'West');

  Template.fromStack(stack).resourceCountIs('AWS::SNS::Subscription', 1);
  expect(storage.dependencies).toHaveLength(0);
});
