import { Annotations, Stack, Validations } from 'aws-cdk-lib';
import { PolicyStatement, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import { Bucket, BucketNotificationDestinationType, EventType, type IBucket } from 'aws-cdk-lib/aws-s3';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { Construct } from 'constructs';
import { KEY_ACTIONS } from './grants.js';

/** The function that the CDK adds to a stack, once, to configure bucket notifications. */
const NOTIFICATIONS_HANDLER = 'BucketNotificationsHandler050a0587b7544547bf325f094a3db834';

/** Has S3 tell the queue of every new object under the prefix. */
export function sendDropEvents(scope: Construct, bucket: IBucket, prefix: string, queue: IQueue): void {
  // The CDK's SqsDestination would name the bucket in the key's policy: a cycle, if both use one key.
  allowS3ToSend(bucket, queue);
  if (queue.encryptionMasterKey) allowS3ToEncrypt(scope, queue.encryptionMasterKey);

  const destination = {
    type: BucketNotificationDestinationType.QUEUE,
    arn: queue.queueArn,
    dependencies: [queue],
  };
  const filters = prefix === '' ? [] : [{ prefix: encodeAsInEvents(prefix) }];
  inStackOf(scope, bucket).addEventNotification(
    EventType.OBJECT_CREATED,
    { bind: () => destination },
    ...filters,
  );

  const handler = Stack.of(scope).node.tryFindChild(NOTIFICATIONS_HANDLER);
  if (!handler) return;
  Validations.of(handler).acknowledge({
    id: 'AwsSolutions-IAM4[Policy::arn:<AWS::Partition>:iam::aws:policy/service-role/AWSLambdaBasicExecutionRole]',
    reason: "The CDK's own function for setting bucket notifications has this policy, to write its logs.",
  });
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

function allowS3ToSend(bucket: IBucket, queue: IQueue): void {
  queue.addToResourcePolicy(
    new PolicyStatement({
      principals: [new ServicePrincipal('s3.amazonaws.com')],
      actions: ['sqs:SendMessage'],
      resources: [queue.queueArn],
      conditions: {
        ArnEquals: { 'aws:SourceArn': bucket.bucketArn },
        StringEquals: { 'aws:SourceAccount': bucket.env.account },
      },
    }),
  );
}

function allowS3ToEncrypt(scope: Construct, key: IKey): void {
  const { statementAdded } = key.addToResourcePolicy(
    new PolicyStatement({
      principals: [new ServicePrincipal('s3.amazonaws.com')],
      actions: KEY_ACTIONS.write,
      resources: ['*'],
    }),
  );
  if (statementAdded) return;
  Annotations.of(scope).addWarningV2(
    'oneshape:importedKeyPolicy',
    `The policy of an imported key cannot be changed from here. It must allow s3.amazonaws.com ${KEY_ACTIONS.write.join(' and ')}, or S3 cannot announce drops.`,
  );
}

/** S3 holds a filter against the key as an event spells it, which is form-encoded. */
function encodeAsInEvents(prefix: string): string {
  return encodeURIComponent(prefix).replaceAll('%2F', '/').replaceAll('%20', '+');
}
