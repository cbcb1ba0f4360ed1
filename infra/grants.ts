import { Grant, type IGrantable } from 'aws-cdk-lib/aws-iam';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { QueuePair } from './queues.js';

// Actions are spelt out here, because the CDK's ready-made grants add ones that no function calls.

/** What a pipeline has that can be granted. */
export interface Resources {
  dropBucket: IBucket;
  dropPrefix: string;
  stateBucket: IBucket;
  intake: QueuePair;
  parts: QueuePair;
  subscriptions: { queue: IQueue; deadLetterQueue: IQueue | undefined }[];
}

/** SQS decrypts its cached data key when it sends, so writing takes both actions. */
export const KEY_ACTIONS = { read: ['kms:Decrypt'], write: ['kms:Decrypt', 'kms:GenerateDataKey'] };

/** So many queue ARNs of the greatest length fit in a managed policy, which holds 6,144 characters. */
const ARNS_IN_A_POLICY = 35;

export function grantReadObjects(grantee: IGrantable, bucket: IBucket, folders: string[]): void {
  grant(grantee, ['s3:GetObject'], objectsUnder(bucket, folders));
  grantKeys(grantee, KEY_ACTIONS.read, [bucket.encryptionKey]);
}

export function grantReadVersions(grantee: IGrantable, bucket: IBucket, folders: string[]): void {
  grant(grantee, ['s3:GetObjectVersion'], objectsUnder(bucket, folders));
}

export function grantWriteObjects(grantee: IGrantable, bucket: IBucket, folders: string[]): void {
  grant(grantee, ['s3:PutObject'], objectsUnder(bucket, folders));
  grantKeys(grantee, KEY_ACTIONS.write, [bucket.encryptionKey]);
}

/** Also what makes S3 answer 404 for a missing key, where it would answer 403. */
export function grantList(grantee: IGrantable, bucket: IBucket): void {
  grant(grantee, ['s3:ListBucket'], [bucket.bucketArn]);
}

export function grantSend(grantee: IGrantable, queues: IQueue[], actions = ['sqs:SendMessage']): void {
  const keys = queues.map((queue) => queue.encryptionMasterKey);
  for (const arns of byPolicy(arnsOf(queues))) grant(grantee, actions, arns);
  grantKeys(grantee, KEY_ACTIONS.write, keys);
}

/** Sending, and asking for `MaximumMessageSize`. Together, so that each queue is listed once. */
export function grantPublish(grantee: IGrantable, queues: IQueue[]): void {
  grantSend(grantee, queues, ['sqs:SendMessage', 'sqs:GetQueueAttributes']);
}

/** What Lambda's poller needs, and the means to have a failed message back early. */
export function grantReceive(grantee: IGrantable, queue: IQueue): void {
  const actions = [
    'sqs:ReceiveMessage',
    'sqs:DeleteMessage',
    'sqs:GetQueueAttributes',
    'sqs:ChangeMessageVisibility',
  ];
  grant(grantee, actions, [queue.queueArn]);
  grantKeys(grantee, KEY_ACTIONS.read, [queue.encryptionMasterKey]);
}

/** What Lambda needs to put a function into a VPC. It checks for these on every resource. */
export function grantNetworkInterfaces(grantee: IGrantable): void {
  const actions = [
    'ec2:CreateNetworkInterface',
    'ec2:DescribeNetworkInterfaces',
    'ec2:DescribeSubnets',
    'ec2:DeleteNetworkInterface',
    'ec2:AssignPrivateIpAddresses',
    'ec2:UnassignPrivateIpAddresses',
  ];
  grant(grantee, actions, ['*']);
}

export function grantKeys(grantee: IGrantable, actions: string[], keys: (IKey | undefined)[]): void {
  for (const key of new Set(keys)) key?.grant(grantee, ...actions);
}

export function grant(grantee: IGrantable, actions: string[], resourceArns: string[]): void {
  Grant.addToPrincipal({ grantee, actions, resourceArns });
}

export function objectsUnder(bucket: IBucket, folders: string[]): string[] {
  return folders.map((folder) => bucket.arnForObjects(`${folder}*`));
}

export function arnsOf(queues: IQueue[]): string[] {
  return queues.map((queue) => queue.queueArn);
}

/** The CDK moves a role's statements to managed policies as needed, but never splits one. */
export function* byPolicy(arns: string[]): Generator<string[]> {
  for (let start = 0; start < arns.length; start += ARNS_IN_A_POLICY) {
    yield arns.slice(start, start + ARNS_IN_A_POLICY);
  }
}
