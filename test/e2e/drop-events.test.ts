import { PutBucketNotificationConfigurationCommand } from '@aws-sdk/client-s3';
import { CreateTopicCommand, SNSClient, SubscribeCommand } from '@aws-sdk/client-sns';
import { GetQueueAttributesCommand, SendMessageCommand } from '@aws-sdk/client-sqs';
import { startLocalStack } from '../../cli/local/stack.js';
import { Bucket } from '../../functions/aws/bucket.js';
import { deniedRequests } from './support/iam.js';
import { drain, put, receipts, writeConfig } from './support/stack.js';

const config = writeConfig("export default defineFeed({ name: 'items', record: c.object({ n: c.int() }) });");
const requests = [];
let stack;

beforeAll(async () => {
  stack = await startLocalStack({
    config,
    props: () => ({ dropEvents: 'eventbridge' }),
    onRequest: (request) => void (request.caller && requests.push(request)),
  });
});
afterAll(() => stack.stop());

/** Has the bucket tell only a new topic, to which the intake queue subscribes. */
async function routeThroughTopic(isRaw) {
  const { s3, sqs, endpoint, deployment } = stack;
  const sns = new SNSClient({ endpoint, region: deployment.region, credentials: sqs.config.credentials });
  const { TopicArn } = await sns.send(new CreateTopicCommand({ Name: `uploads-${isRaw}` }));
  const queue = { QueueUrl: deployment.intake.queueUrl, AttributeNames: ['QueueArn'] };
  const Endpoint = (await sqs.send(new GetQueueAttributesCommand(queue))).Attributes.QueueArn;
  const Attributes = { RawMessageDelivery: String(isRaw) };
  await sns.send(new SubscribeCommand({ TopicArn, Protocol: 'sqs', Endpoint, Attributes }));
  sns.destroy();
  await s3.send(
    new PutBucketNotificationConfigurationCommand({
      Bucket: deployment.dropBucket,
      NotificationConfiguration: { TopicConfigurations: [{ TopicArn, Events: ['s3:ObjectCreated:*'] }] },
    }),
  );
}

async function expectDelivered(key, n) {
  await stack.idle();
  expect((await receipts(stack)).filter(({ drop }) => drop.key === key)).toMatchObject([{ status: 'clean' }]);
  const bodies = await drain(stack, stack.deployment.subscriptions.clean.queueUrl);
  expect(bodies.map((body) => JSON.parse(body).data)).toEqual([{ n }]);
  expect(deniedRequests(stack.template, requests)).toEqual([]);
}

// The emulator has no EventBridge, so the test plays the rule.
test('a drop arrives as an EventBridge event', async () => {
  const key = 'items/event a+b%20.json';
  const { dropBucket, intake } = stack.deployment;
  await put(stack, key, '{"n":1}');
  await stack.idle();
  expect(await receipts(stack)).toEqual([]);

  const { etag } = await new Bucket(stack.s3, dropBucket).head(key);
  const detail = { bucket: { name: dropBucket }, object: { key, etag } };
  const MessageBody = JSON.stringify({ source: 'aws.s3', 'detail-type': 'Object Created', detail });
  await stack.sqs.send(new SendMessageCommand({ QueueUrl: intake.queueUrl, MessageBody }));
  await expectDelivered(key, 1);
});

test.each(['raw', 'wrapped'])('a drop arrives through SNS, %s', async (form) => {
  await routeThroughTopic(form === 'raw');
  const key = `items/${form} a+b%20.json`;
  await put(stack, key, `{"n":${form.length}}`);
  await expectDelivered(key, form.length);
});
