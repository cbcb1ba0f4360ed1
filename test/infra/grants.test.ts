import { Stack } from 'aws-cdk-lib';
import { Annotations, Match } from 'aws-cdk-lib/assertions';
import { AccountPrincipal, AccountRootPrincipal, Group, Role, User } from 'aws-cdk-lib/aws-iam';
import { Key } from 'aws-cdk-lib/aws-kms';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { addPipeline, configWith, newApp, newStack, resolved } from './support/app.js';

const PARTNER = '111111111111';
const DROPS = 'arn:aws:s3:::pipeline-drop-bucket';
const UPLOAD = ['s3:PutObject', 's3:AbortMultipartUpload', 's3:ListMultipartUploadParts'];

const addRole = (stack: Stack, id: string) => new Role(stack, id, { assumedBy: new AccountRootPrincipal() });

/** The policy documents of one type that belong to the construct whose logical id starts so. */
function documents(stack: Stack, type: string, start: string) {
  const policies = Object.entries(resolved(stack, type)).filter(([name]) => name.startsWith(start));
  return policies.map(([, { PolicyDocument }]) => PolicyDocument);
}

describe('grantUpload', () => {
  const stack = newStack();
  const pipeline = addPipeline(stack, { dropPrefix: 'in/', encryptionKey: new Key(stack, 'Key') });
  pipeline.grantUpload(addRole(stack, 'Acme'), 'acme/');
  pipeline.grantUpload(addRole(stack, 'Everywhere'));
  pipeline.grantUpload(addRole(stack, 'Look'), 'look');
  pipeline.grantUpload(new AccountPrincipal(PARTNER));
  const statementsOf = (role: string) => documents(stack, 'AWS::IAM::Policy', role)[0].Statement;
  const denial = { Effect: 'Deny', Action: 's3:PutObject', Resource: `${DROPS}/in/lookups/*` };

  test('allows writing under the prefix, with the key, and nothing else', () => {
    expect(statementsOf('Acme')).toEqual([
      { Effect: 'Allow', Action: UPLOAD, Resource: `${DROPS}/in/acme/*` },
      { Effect: 'Allow', Action: ['kms:Decrypt', 'kms:GenerateDataKey'], Resource: expect.any(String) },
    ]);
  });

  test.each(['Everywhere', 'Look'])('denies lookups/ where the prefix would cover it (%s)', (role) => {
    expect(statementsOf(role)).toContainEqual(denial);
  });

  test('names another account in the policies of the bucket and the key', () => {
    const Principal = { AWS: `arn:aws:iam::${PARTNER}:root` };
    expect(documents(stack, 'AWS::S3::BucketPolicy', 'pipeline-drop')[0].Statement).toEqual(
      expect.arrayContaining([
        { Effect: 'Allow', Action: UPLOAD, Resource: `${DROPS}/in/*`, Principal },
        { ...denial, Principal },
      ]),
    );
    const [{ KeyPolicy }] = Object.values(resolved(stack, 'AWS::KMS::Key'));
    expect(KeyPolicy['Statement']).toContainEqual(expect.objectContaining({ Principal }));
  });

  test.each([
    ['lookups/', 'is for lookup tables'],
    ['/acme/', 'starts with a slash'],
    ['*', 'holds "*"'],
    ['l?okups/', 'holds "?"'],
    ['${aws:username}/', 'holds "$"'],
  ])('refuses the prefix %s', (prefix, reason) => {
    expect(() => pipeline.grantUpload(new AccountPrincipal(PARTNER), prefix)).toThrow(reason);
  });

  test("warns where it cannot change the bucket's policy", () => {
    const stack = newStack();
    const dropBucket = Bucket.fromBucketName(stack, 'Partners', 'partners');
    addPipeline(stack, { dropBucket }).grantUpload(new AccountPrincipal(PARTNER), 'acme/');
    Annotations.fromStack(stack).hasWarning('*', Match.stringLikeRegexp('must allow the grantee'));
  });
});

test('an operator in another stack makes no cycle', () => {
  const app = newApp();
  const [stack, people] = [new Stack(app, 'Test'), new Stack(app, 'People')];
  const pipeline = addPipeline(stack, { encryptionKey: new Key(stack, 'Key') });
  pipeline.grantOperate(addRole(people, 'OnCall'));
  pipeline.grantOperate(new User(people, 'Ada'));
  pipeline.grantUpload(addRole(people, 'Partner'));
  app.synth();
  expect([people, stack].map(({ dependencies }) => dependencies.map(String))).toEqual([['Test'], []]);
});

test.each([false, true])(
  "with 64 subscriptions and the longest names, every policy fits IAM's limits (minimized: %s)",
  (minimized) => {
    const app = newApp();
    app.node.setContext('@aws-cdk/aws-iam:minimizePolicies', minimized);
    const stack = new Stack(app, 'Test', { stackName: 'S'.repeat(128) });
    const names = Array.from({ length: 64 }, (_, index) => `s${index}`.padEnd(40, 'x'));
    const pipeline = addPipeline(stack, {
      config: configWith(names),
      dropPrefix: `${'p'.repeat(255)}/`,
      encryptionKey: new Key(stack, 'Key'),
    });
    for (const operator of [addRole(stack, 'OnCall'), new User(stack, 'Ada'), new Group(stack, 'Team')]) {
      pipeline.grantOperate(operator);
    }

    // As long as CloudFormation's own names can be, in the partition and region with the longest names.
    const sizeOf = (document: object) =>
      JSON.stringify(document)
        .replace(/arn:aws:sqs:[^"]+/g, `arn:aws-us-gov:sqs:ap-southeast-1:${PARTNER}:${'q'.repeat(80)}`)
        .replace(/arn:aws:s3:::[\w-]+/g, `arn:aws-us-gov:s3:::${'b'.repeat(63)}`).length;
    const rooms = {
      PipelineIntake: 10_240,
      PipelineNormalize: 10_240,
      OnCall: 10_240,
      Ada: 2048,
      Team: 5120,
    };
    for (const [holder, room] of Object.entries(rooms)) {
      const own = documents(stack, 'AWS::IAM::Policy', holder);
      const managed = documents(stack, 'AWS::IAM::ManagedPolicy', holder);
      expect(own.reduce((sum, document) => sum + sizeOf(document), 0)).toBeLessThanOrEqual(room);
      expect(Math.max(...managed.map(sizeOf))).toBeLessThanOrEqual(6144);
      expect(managed.length).toBeLessThanOrEqual(10);
      const named = names.filter((name) => JSON.stringify([own, managed]).includes(`-${name}"`));
      expect(named).toEqual(holder === 'PipelineIntake' ? [] : names);
    }
  },
);
