import type { IVpc, SubnetSelection } from 'aws-cdk-lib/aws-ec2';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import type { RetentionDays } from 'aws-cdk-lib/aws-logs';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';

export interface OneshapePipelineProps {
  /** The module that default-exports a pipeline or a feed. A relative path starts at the working directory. */
  readonly config: string;

  /**
   * An existing bucket to take drops from, in the stack's region.
   *
   * @default - a new private, encrypted, versioned bucket
   */
  readonly dropBucket?: IBucket;

  /**
   * The folder of the drop bucket that holds the drops and `lookups/`, such as `incoming/`.
   * Feeds match the rest of the key.
   *
   * @default - the whole bucket
   */
  readonly dropPrefix?: string;

  /**
   * How the pipeline hears of drops: by a notification of the bucket, through EventBridge, or from a
   * topic that already gets the bucket's events. S3 allows only one notification for a prefix.
   *
   * @default 'notification'
   */
  readonly dropEvents?: 'notification' | 'eventbridge' | ITopic;

  /**
   * Existing standard queues, by the name of the subscription that delivers to each.
   *
   * @default - a new queue and dead-letter queue for every subscription
   */
  readonly queues?: Readonly<Record<string, IQueue>>;

  /**
   * A customer managed key for the buckets and queues that the construct creates.
   *
   * @default - keys that S3 and SQS manage
   */
  readonly encryptionKey?: IKey;

  /**
   * The topic that every alarm notifies.
   *
   * @default - the alarms notify nobody
   */
  readonly alarmTopic?: ITopic;

  /**
   * The function that cuts drops into parts.
   *
   * @default - see FunctionSettings
   */
  readonly intake?: FunctionSettings;

  /**
   * The function that converts and publishes parts.
   *
   * @default - see FunctionSettings
   */
  readonly normalize?: FunctionSettings;

  /**
   * The VPC to run both functions in. Its subnets must reach S3 and SQS, by endpoints or a NAT gateway.
   *
   * @default - none
   */
  readonly vpc?: IVpc;

  /**
   * Which subnets of `vpc` the functions run in.
   *
   * @default - its private subnets
   */
  readonly vpcSubnets?: SubnetSelection;

  /**
   * How long the two functions' logs are kept.
   *
   * @default RetentionDays.ONE_MONTH
   */
  readonly logRetention?: RetentionDays;
}

export interface FunctionSettings {
  /**
   * Megabytes of memory, from 256 to 10,240. Lambda gives CPU in proportion.
   *
   * @default 1769, which is one full core
   */
  readonly memorySize?: number;

  /**
   * The most invocations that run at once, from 2 to 1,000.
   *
   * @default 10 for intake, 50 for normalize
   */
  readonly maxConcurrency?: number;
}
