import { CfnParameter } from 'aws-cdk-lib';
import { SubnetType, Vpc } from 'aws-cdk-lib/aws-ec2';
import { Alias } from 'aws-cdk-lib/aws-kms';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { Topic } from 'aws-cdk-lib/aws-sns';
import { Queue } from 'aws-cdk-lib/aws-sqs';
import { writeConfig } from '../../harness/scratch.js';
import { addPipeline, configWith, newStack } from './support/app.js';

const numbered = (count: number) => Array.from({ length: count }, (_, index) => `s${index}`);

test('everything that cannot work is reported in one error', () => {
  const stack = newStack({ env: { account: '000000000000', region: 'eu-west-1' } });
  const props = {
    dropBucket: Bucket.fromBucketAttributes(stack, 'Far', { bucketName: 'far', region: 'us-west-2' }),
    dropPrefix: 'incoming',
    queues: {
      billing: new Queue(stack, 'Ordered', { fifo: true }),
      archive: Queue.fromQueueArn(stack, 'FarQueue', 'arn:aws:sqs:us-west-2:000000000000:far'),
      biling: new Queue(stack, 'Misspelt'),
    },
    dropEvents: Topic.fromTopicArn(stack, 'Uploads', 'arn:aws:sns:us-west-2:000000000000:uploads.fifo'),
    vpcSubnets: {},
    encryptionKey: Alias.fromAliasName(stack, 'Managed', 'alias/aws/sqs'),
    alarmTopic: Topic.fromTopicArn(stack, 'FarTopic', 'arn:aws:sns:us-west-2:000000000000:far'),
    intake: { memorySize: 128 },
    normalize: { maxConcurrency: 1 },
  };
  const reasons = [
    'queues.biling names no subscription. The config has: billing, archive',
    'queues.billing is a FIFO queue',
    'queues.archive is in us-west-2',
    'dropPrefix "incoming" must be a folder',
    'dropEvents is a FIFO topic',
    'dropEvents is in us-west-2',
    'vpcSubnets is given without vpc',
    'encryptionKey is an alias',
    'dropBucket is in us-west-2',
    'alarmTopic is in us-west-2',
    'intake.memorySize is 128',
    'normalize.maxConcurrency is 1',
  ];
  const lines = ['^Test/Pipeline cannot be deployed:', ...reasons.map((reason) => `  - ${reason}.*`)];
  expect(() => addPipeline(stack, props)).toThrow(new RegExp(`${lines.join('\n')}$`));
});

test.each([
  ['/incoming/', 'must be a folder'],
  ['in*/', 'holds "*"'],
  ['${aws:username}/', 'holds "$"'],
  [`${'é'.repeat(128)}/`, 'longer than 256 bytes'],
])('a prefix that cannot work is refused (%#)', (dropPrefix, reason) => {
  expect(() => addPipeline(newStack(), { dropPrefix })).toThrow(reason);
});

test('a misspelt route of events is refused, and so are public subnets', () => {
  const stack = newStack();
  const network = { vpc: new Vpc(stack, 'Network'), vpcSubnets: { subnetType: SubnetType.PUBLIC } };
  expect(() => addPipeline(stack, { dropEvents: 'eventBridge' as never, ...network })).toThrow(
    /dropEvents is "eventBridge". Give 'notification'.*\n.*public subnets/,
  );
});

test('a prefix that is unknown until deployment is refused', () => {
  const stack = newStack();
  const dropPrefix = new CfnParameter(stack, 'Prefix').valueAsString;
  expect(() => addPipeline(stack, { dropPrefix })).toThrow('must be known at synthesis');
});

test("more existing queues than fit Lambda's environment are refused", () => {
  const stack = newStack();
  const queues = Object.fromEntries(numbered(30).map((name) => [name, new Queue(stack, name)]));
  expect(() => addPipeline(stack, { config: configWith(numbered(30)), queues })).toThrow(
    '4 KB of environment',
  );
});

test('more subscriptions than a stack holds are refused', () => {
  expect(() => addPipeline(newStack(), { config: configWith(numbered(65)) })).toThrow('has 65 subscriptions');
});

test('a config is refused if an example fails, and only then', () => {
  const expecting = (id: number) =>
    writeConfig(`export default defineFeed({
      name: 'orders',
      record: c.object({ id: c.int() }),
      examples: [{ name: 'id as text', drop: '{"id": "7"}', clean: [{ id: ${id} }] }],
    });`);
  expect(() => addPipeline(newStack(), { config: expecting(8) })).toThrow(
    'Feed "orders" fails "id as text" of its examples',
  );
  expect(addPipeline(newStack(), { config: expecting(7) }).subscription('clean').name).toBe('clean');
});
