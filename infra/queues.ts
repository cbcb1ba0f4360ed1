import { Duration, Fn, Names, RemovalPolicy, Stack } from 'aws-cdk-lib';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import { Queue, QueueEncryption, type IQueue, type QueueProps } from 'aws-cdk-lib/aws-sqs';
import type { Construct } from 'constructs';
import { MAX_RECEIVES } from '../functions/settings.js';

/** SQS's longest. A dead letter keeps its age, so the queues in front must hold messages for less. */
export const DEAD_LETTER_RETENTION = Duration.days(14);
const RETENTION = Duration.days(7);

export interface QueuePair {
  readonly queue: IQueue;
  readonly deadLetterQueue: IQueue;
}

/** Adds `Queue`, and `DeadLetterQueue` behind it, to the scope. */
export function createQueuePair(scope: Construct, key: IKey | undefined, props: QueueProps): QueuePair {
  const secured: QueueProps = {
    enforceSSL: true,
    // Not after the rollback of its own creation: it would be litter, and if named would block the next try.
    removalPolicy: RemovalPolicy.RETAIN_ON_UPDATE_OR_DELETE,
    encryption: key ? QueueEncryption.KMS : QueueEncryption.SQS_MANAGED,
    encryptionMasterKey: key,
  };
  const deadLetterQueue = new Queue(scope, 'DeadLetterQueue', {
    ...secured,
    retentionPeriod: DEAD_LETTER_RETENTION,
  });
  const queue = new Queue(scope, 'Queue', {
    ...secured,
    retentionPeriod: RETENTION,
    deadLetterQueue: { queue: deadLetterQueue, maxReceiveCount: MAX_RECEIVES },
    ...props,
  });
  return { queue, deadLetterQueue };
}

/** What AWS advises for a queue that feeds a function: room for Lambda to retry a throttled invocation. */
export function visibilityFor(functionTimeout: Duration): Duration {
  return Duration.seconds(6 * functionTimeout.toSeconds());
}

/**
 * The start of the subscription queues' names: 40 characters at most, which leaves 40 for a subscription.
 * It holds a piece of the stack's id, which is new each time the stack is created, so that the queues
 * retained from a deleted stack do not block the next one.
 */
export function queueNamePrefix(pipeline: Construct): string {
  const uuid = Fn.select(2, Fn.split('/', Stack.of(pipeline).stackId));
  return `${Names.uniqueResourceName(pipeline, { maxLength: 30 })}-${Fn.select(0, Fn.split('-', uuid))}-`;
}

/** The URL of a queue in the same account and region as another. Hosts differ between partitions. */
export function urlBeside(neighbour: IQueue, name: string): string {
  const [scheme, , host, account] = Fn.split('/', neighbour.queueUrl, 4);
  return `${scheme}//${host}/${account}/${name}`;
}
