import { Duration, Token } from 'aws-cdk-lib';
import type { IGrantable } from 'aws-cdk-lib/aws-iam';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import type { Function as LambdaFunction, IFunction } from 'aws-cdk-lib/aws-lambda';
import { SqsEventSource, type SqsEventSourceProps } from 'aws-cdk-lib/aws-lambda-event-sources';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import { CfnQueue, type IQueue, type Queue } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import { STATE_FOLDERS } from '../functions/settings.js';
import { grantReadObjects } from './grants.js';
import { createQueuePair, visibilityFor } from './queues.js';

const LEAST_VISIBILITY = Duration.minutes(5);
const SQS_DEFAULT_VISIBILITY_SECONDS = 30;
const LAMBDA_DEFAULT_TIMEOUT = Duration.seconds(3);
const LAMBDA_LONGEST_TIMEOUT = Duration.minutes(15);
const LONGEST_BATCHING_WINDOW = Duration.minutes(5);

/** How Lambda polls a subscription's queue. Each option has the CDK's default. */
export type ConsumerOptions = Omit<SqsEventSourceProps, 'reportBatchItemFailures'>;

/** The deployed side of one of the config's subscriptions. */
export interface PipelineSubscription {
  readonly name: string;
  readonly queue: IQueue;
  /** Undefined for an existing queue that was imported or has none. */
  readonly deadLetterQueue: IQueue | undefined;

  /**
   * Feeds the queue to a function, in any stack, with partial batch failures on and the rights it needs.
   * Without `maxConcurrency`, a big drop can make it take all of the account's Lambda concurrency.
   */
  addConsumer(consumer: IFunction, options?: ConsumerOptions): void;

  /** Lets a role consume the queue and read this subscription's big records, and no other state. */
  grantConsume(grantee: IGrantable): void;
}

interface SubscriptionProps {
  name: string;
  existingQueue: IQueue | undefined;
  queueNamePrefix: string;
  stateBucket: IBucket;
  encryptionKey: IKey | undefined;
}

export class Subscription extends Construct implements PipelineSubscription {
  readonly name: string;
  readonly queue: IQueue;
  readonly deadLetterQueue: IQueue | undefined;
  readonly ownsQueue: boolean;
  private readonly stateBucket: IBucket;

  constructor(scope: Construct, { name, existingQueue, ...props }: SubscriptionProps) {
    super(scope, `Subscription-${name}`);
    const queues = existingQueue
      ? { queue: existingQueue, deadLetterQueue: (existingQueue as Partial<Queue>).deadLetterQueue?.queue }
      : createQueuePair(this, props.encryptionKey, {
          queueName: props.queueNamePrefix + name,
          visibilityTimeout: LEAST_VISIBILITY,
        });
    this.name = name;
    this.queue = queues.queue;
    this.deadLetterQueue = queues.deadLetterQueue;
    this.ownsQueue = !existingQueue;
    this.stateBucket = props.stateBucket;
  }

  addConsumer(consumer: IFunction, options: ConsumerOptions = {}): void {
    this.fitVisibilityTo(consumer, options.maxBatchingWindow);
    consumer.addEventSource(new SqsEventSource(this.queue, { ...options, reportBatchItemFailures: true }));
    this.grantConsume(consumer);
  }

  grantConsume(grantee: IGrantable): void {
    this.queue.grantConsumeMessages(grantee);
    grantReadObjects(grantee, this.stateBucket, [`${STATE_FOLDERS.records}${this.name}/`]);
  }

  /** Lambda refuses a queue whose messages could reappear while the function is still running. */
  private fitVisibilityTo(consumer: IFunction, window = Duration.seconds(0)): void {
    const resource = this.queue.node.defaultChild;
    if (!CfnQueue.isCfnQueue(resource) || Token.isUnresolved(resource.visibilityTimeout)) return;
    const seconds = resource.visibilityTimeout ?? SQS_DEFAULT_VISIBILITY_SECONDS;
    const timeout = knownTimeout(consumer);

    if (this.ownsQueue) {
      // A message is hidden already while Lambda gathers its batch.
      const gathering = window.isUnresolved() ? LONGEST_BATCHING_WINDOW : window;
      const wanted = visibilityFor(timeout ?? LAMBDA_LONGEST_TIMEOUT)
        .plus(gathering)
        .toSeconds();
      resource.visibilityTimeout = Math.max(seconds, wanted);
    } else if (timeout && timeout.toSeconds() > seconds) {
      throw new Error(
        `${consumer.node.path} may run for ${timeout.toSeconds()} s, but queues.${this.name} hides a message for only ${seconds} s. Raise the queue's visibilityTimeout.`,
      );
    }
  }
}

/** Undefined for an imported function or an alias, and for a timeout that only deployment will know. */
function knownTimeout(consumer: IFunction): Duration | undefined {
  if (!('timeout' in consumer)) return undefined;
  const timeout = (consumer as LambdaFunction).timeout ?? LAMBDA_DEFAULT_TIMEOUT;
  return timeout.isUnresolved() ? undefined : timeout;
}
