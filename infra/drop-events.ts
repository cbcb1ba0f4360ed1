import { Annotations, Stack, Validations } from 'aws-cdk-lib';
import { Rule } from 'aws-cdk-lib/aws-events';
import { PolicyStatement, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import { Bucket, BucketNotificationDestinationType, EventType, type IBucket } from 'aws-cdk-lib/aws-s3';
import { CfnSubscription, type ITopic } from 'aws-cdk-lib/aws-sns';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { Construct } from 'constructs';
import { KEY_ACTIONS, type Resources } from './grants.js';
import type { OneshapePipelineProps } from './props.js';

// The CDK's ready-made destinations are not used. They name the sender in the key's policy, which is a
// cycle if the sender has that key too, or else they let every account's resources send.

/** The function that the CDK adds to a stack, once, to configure bucket notifications. */
const NOTIFICATIONS_HANDLER = 'BucketNotificationsHandler050a0587b7544547bf325f094a3db834';

/** A resource on whose behalf a service sends. */
interface Sender {
  service: string;
  arn: string;
  account: string;
}

/** Has the intake queue told of every new object under the prefix. */
export function sendDropEvents(
  scope: Construct,
  resources: Resources,
  route: OneshapePipelineProps['dropEvents'] = 'notification',
): void {
  if (route === 'notification') notifyDirectly(scope, resources);
  else if (route === 'eventbridge') addRule(scope, resources);
  else subscribe(scope, resources, route);

  const handler = Stack.of(scope).node.tryFindChild(NOTIFICATIONS_HANDLER);
  if (!handler) return;
  Validations.of(handler).acknowledge({
    id: 'AwsSolutions-IAM4[Policy::arn:<AWS::Partition>:iam::aws:policy/service-role/AWSLambdaBasicExecutionRole]',
    reason: "The CDK's own function for setting bucket notifications has this policy, to write its logs.",
  });
}

function notifyDirectly(scope: Construct, { dropBucket, dropPrefix, intake: { queue } }: Resources): void {
  const sender = { service: 's3.amazonaws.com', arn: dropBucket.bucketArn, account: dropBucket.env.account };
  allowToSend(scope, sender, [queue]);
  const destination = {
    type: BucketNotificationDestinationType.QUEUE,
    arn: queue.queueArn,
    dependencies: [queue],
  };
  const filters = dropPrefix === '' ? [] : [{ prefix: encodeAsInEvents(dropPrefix) }];
  inStackOf(scope, dropBucket).addEventNotification(
    EventType.OBJECT_CREATED,
    { bind: () => destination },
    ...filters,
  );
}

function addRule(scope: Construct, { dropBucket, dropPrefix, intake }: Resources): void {
  inStackOf(scope, dropBucket).enableEventBridgeNotification();
  const target = { arn: intake.queue.queueArn, deadLetterConfig: { arn: intake.deadLetterQueue.queueArn } };
  const rule = new Rule(scope, 'DropRule', {
    description: 'Tells the intake queue of each new drop',
    eventPattern: {
      source: ['aws.s3'],
      detailType: ['Object Created'],
      detail: {
        bucket: { name: [dropBucket.bucketName] },
        ...(dropPrefix !== '' && { object: { key: [{ prefix: dropPrefix }] } }),
      },
    },
    targets: [{ bind: () => target }],
  });
  const sender = { service: 'events.amazonaws.com', arn: rule.ruleArn, account: rule.env.account };
  allowToSend(scope, sender, [intake.queue, intake.deadLetterQueue]);
}

/**
 * Delivery is not raw, so that intake can tell what came through the topic: that may be about other buckets,
 * and cannot pass for a command's request. There is no filter, which would drop an unforeseen event unseen.
 */
function subscribe(scope: Construct, { intake }: Resources, topic: ITopic): void {
  const sender = { service: 'sns.amazonaws.com', arn: topic.topicArn, account: topic.env.account };
  allowToSend(scope, sender, [intake.queue, intake.deadLetterQueue]);
  const subscription = new CfnSubscription(scope, 'DropTopicSubscription', {
    topicArn: topic.topicArn,
    protocol: 'sqs',
    endpoint: intake.queue.queueArn,
    redrivePolicy: { deadLetterTargetArn: intake.deadLetterQueue.queueArn },
  });
  // Their policies too: SNS does not try again after a denial.
  subscription.node.addDependency(intake.queue, intake.deadLetterQueue);
}

/** A notification lives in its bucket's stack. In another stack it would point back at this one: a cycle. */
function inStackOf(scope: Construct, bucket: IBucket): IBucket {
  const stack = Stack.of(scope);
  if (Stack.of(bucket) === stack) return bucket;
  // Pipelines that share a bucket share this import, or their updates to it would overwrite each other.
  const id = `OneshapeDropBucket${bucket.node.addr}`;
  const { bucketName, bucketArn } = bucket;
  const imported = stack.node.tryFindChild(id) as IBucket | undefined;
  return imported ?? Bucket.fromBucketAttributes(stack, id, { bucketName, bucketArn });
}

/** The queues share their key. */
function allowToSend(scope: Construct, sender: Sender, queues: IQueue[]): void {
  // Of the senders' ARNs, only a bucket's names no account.
  const ownAccount = sender.service === 's3.amazonaws.com' && fromAccountOf(sender);
  for (const queue of queues) {
    queue.addToResourcePolicy(
      new PolicyStatement({
        principals: [new ServicePrincipal(sender.service)],
        actions: ['sqs:SendMessage'],
        resources: [queue.queueArn],
        conditions: { ArnEquals: { 'aws:SourceArn': sender.arn }, ...ownAccount },
      }),
    );
  }
  const key = queues[0]?.encryptionMasterKey;
  if (key) allowToEncrypt(scope, sender, key);
}

function allowToEncrypt(scope: Construct, sender: Sender, key: IKey): void {
  const { statementAdded } = key.addToResourcePolicy(
    new PolicyStatement({
      principals: [new ServicePrincipal(sender.service)],
      actions: KEY_ACTIONS.write,
      resources: ['*'],
      conditions: fromAccountOf(sender),
    }),
  );
  if (statementAdded) return;
  Annotations.of(scope).addWarningV2(
    'oneshape:importedKeyPolicy',
    `The policy of an imported key cannot be changed from here. It must allow ${sender.service} ${KEY_ACTIONS.write.join(' and ')}, or the pipeline hears of no drop.`,
  );
}

function fromAccountOf({ account }: Sender): Record<string, unknown> {
  return { StringEquals: { 'aws:SourceAccount': account } };
}

/** S3 holds a filter against the key as an event spells it, which is form-encoded. */
function encodeAsInEvents(prefix: string): string {
  return encodeURIComponent(prefix).replaceAll('%2F', '/').replaceAll('%20', '+');
}
