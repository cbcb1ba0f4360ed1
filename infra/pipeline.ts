import { CfnOutput, Names, Stack } from 'aws-cdk-lib';
import type { Alarm, Dashboard } from 'aws-cdk-lib/aws-cloudwatch';
import type { IGrantable } from 'aws-cdk-lib/aws-iam';
import type { Function as LambdaFunction } from 'aws-cdk-lib/aws-lambda';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import { ENVIRONMENT } from '../functions/settings.js';
import { createDropBucket, createStateBucket } from './buckets.js';
import { configHash } from './config-hash.js';
import { loadConfig, type LoadedConfig } from './config-loader.js';
import { sendDropEvents } from './drop-events.js';
import { grantIntake, grantNormalize } from './function-grants.js';
import type { Resources } from './grants.js';
import { Monitoring } from './monitoring.js';
import { grantOperate } from './operate-grant.js';
import { toOutputs } from './outputs.js';
import type { OneshapePipelineProps } from './props.js';
import { QueueWorker } from './queue-worker.js';
import { queueNamePrefix, urlBeside } from './queues.js';
import { findRefusals } from './refusals.js';
import { Subscription, type PipelineSubscription } from './subscription.js';
import { grantUpload } from './upload-grant.js';

/** The whole pipeline for one config: a drop bucket in, a queue for each subscription out. */
export class OneshapePipeline extends Construct {
  readonly dropBucket: IBucket;
  /** Holds receipts, rejects, parts of drops, and records too big for a message. */
  readonly stateBucket: IBucket;
  readonly intakeFunction: LambdaFunction;
  readonly intakeQueue: IQueue;
  readonly intakeDeadLetterQueue: IQueue;
  readonly normalizeFunction: LambdaFunction;
  readonly partsQueue: IQueue;
  readonly partsDeadLetterQueue: IQueue;
  readonly alarms: readonly Alarm[];
  readonly dashboard: Dashboard;

  private readonly dropPrefix: string;
  private readonly subscriptions: Subscription[];

  constructor(scope: Construct, id: string, props: OneshapePipelineProps) {
    super(scope, id);
    const config = loadConfig(props.config);
    const refusals = findRefusals(Stack.of(this), props, config);
    if (refusals.length > 0) {
      throw new Error([`${this.node.path} cannot be deployed:`, ...refusals].join('\n  - '));
    }

    this.dropPrefix = props.dropPrefix ?? '';
    this.dropBucket = props.dropBucket ?? createDropBucket(this, props.encryptionKey);
    this.stateBucket = createStateBucket(this, props.encryptionKey);

    const intake = new QueueWorker(this, 'intake', config, props);
    this.intakeFunction = intake.function;
    this.intakeQueue = intake.queue;
    this.intakeDeadLetterQueue = intake.deadLetterQueue;

    const normalize = new QueueWorker(this, 'normalize', config, props);
    this.normalizeFunction = normalize.function;
    this.partsQueue = normalize.queue;
    this.partsDeadLetterQueue = normalize.deadLetterQueue;

    this.subscriptions = this.createSubscriptions(config, props);
    sendDropEvents(this, this.resources, props.dropEvents);
    this.setEnvironment();
    grantIntake(this.intakeFunction, this.resources);
    grantNormalize(this.normalizeFunction, this.resources);

    const monitoring = this.createMonitoring(config, props);
    this.alarms = monitoring.alarms;
    this.dashboard = monitoring.dashboard;
    this.addOutputs(config);
  }

  /** One of the config's subscriptions, to attach a consumer to. Throws if there is none by that name. */
  subscription(name: string): PipelineSubscription {
    const found = this.subscriptions.find((subscription) => subscription.name === name);
    if (found) return found;
    const names = this.subscriptions.map((subscription) => subscription.name).join(', ');
    throw new Error(`${this.node.path} has no subscription "${name}". Its config has: ${names}.`);
  }

  /**
   * Lets a partner drop files whose keys start with `prefix`, such as `acme/`, which comes after `dropPrefix`.
   * It never allows writing to `lookups/`, or reading.
   */
  grantUpload(grantee: IGrantable, prefix = ''): void {
    grantUpload(grantee, this.resources, prefix);
  }

  /** Allows what every operating command needs: `status`, `rejects`, `replay`, `erase` and the rest. */
  grantOperate(grantee: IGrantable): void {
    grantOperate(grantee, this.resources);
  }

  /** Tells this pipeline's metrics from those of others in the account. */
  private get pipelineName(): string {
    return Names.uniqueResourceName(this, { maxLength: 128, separator: '-' });
  }

  private get resources(): Resources {
    return {
      dropBucket: this.dropBucket,
      dropPrefix: this.dropPrefix,
      stateBucket: this.stateBucket,
      intake: { queue: this.intakeQueue, deadLetterQueue: this.intakeDeadLetterQueue },
      parts: { queue: this.partsQueue, deadLetterQueue: this.partsDeadLetterQueue },
      subscriptions: this.subscriptions,
    };
  }

  private createSubscriptions({ pipeline }: LoadedConfig, props: OneshapePipelineProps): Subscription[] {
    const existingQueues = new Map(Object.entries(props.queues ?? {}));
    return Object.keys(pipeline.subscriptions).map(
      (name) =>
        new Subscription(this, {
          name,
          existingQueue: existingQueues.get(name),
          queueNamePrefix: queueNamePrefix(this),
          stateBucket: this.stateBucket,
          encryptionKey: props.encryptionKey,
        }),
    );
  }

  private setEnvironment(): void {
    const existing = this.subscriptions.filter(({ ownsQueue }) => !ownsQueue);
    const existingUrls = Object.fromEntries(existing.map(({ name, queue }) => [name, queue.queueUrl]));
    for (const lambda of [this.intakeFunction, this.normalizeFunction]) {
      lambda
        .addEnvironment(ENVIRONMENT.pipelineName, this.pipelineName)
        .addEnvironment(ENVIRONMENT.dropBucket, this.dropBucket.bucketName)
        .addEnvironment(ENVIRONMENT.dropPrefix, this.dropPrefix)
        .addEnvironment(ENVIRONMENT.stateBucket, this.stateBucket.bucketName)
        .addEnvironment(ENVIRONMENT.intakeQueueUrl, this.intakeQueue.queueUrl)
        .addEnvironment(ENVIRONMENT.partsQueueUrl, this.partsQueue.queueUrl)
        .addEnvironment(ENVIRONMENT.queueUrlPrefix, urlBeside(this.partsQueue, queueNamePrefix(this)))
        .addEnvironment(ENVIRONMENT.existingQueueUrls, JSON.stringify(existingUrls));
    }
  }

  private createMonitoring({ pipeline }: LoadedConfig, { alarmTopic }: OneshapePipelineProps): Monitoring {
    return new Monitoring(this, 'Monitoring', {
      pipelineName: this.pipelineName,
      alarmTopic,
      feeds: pipeline.feeds,
      functions: { intake: this.intakeFunction, normalize: this.normalizeFunction },
      queues: [
        {
          id: 'Intake',
          label: 'intake',
          queue: this.intakeQueue,
          deadLetterQueue: this.intakeDeadLetterQueue,
        },
        { id: 'Parts', label: 'parts', queue: this.partsQueue, deadLetterQueue: this.partsDeadLetterQueue },
        ...this.subscriptions
          .filter(({ ownsQueue }) => ownsQueue)
          .map(({ node, name, queue, deadLetterQueue }) => ({
            id: `${node.id}-`,
            label: name,
            queue,
            deadLetterQueue,
          })),
      ],
    });
  }

  private addOutputs(config: LoadedConfig): void {
    const stack = Stack.of(this);
    const path = this.node.scopes.slice(stack.node.scopes.length).map(({ node }) => node.id);
    const outputs = toOutputs(path, {
      region: stack.region,
      dropBucket: this.dropBucket.bucketName,
      dropPrefix: this.dropPrefix,
      stateBucket: this.stateBucket.bucketName,
      configHash: configHash(config),
      ignore: config.pipeline.ignore,
      intake: {
        queueUrl: this.intakeQueue.queueUrl,
        deadLetterQueueUrl: this.intakeDeadLetterQueue.queueUrl,
      },
      parts: { queueUrl: this.partsQueue.queueUrl, deadLetterQueueUrl: this.partsDeadLetterQueue.queueUrl },
      subscriptions: Object.fromEntries(
        this.subscriptions.map(({ name, queue, deadLetterQueue }) => [
          name,
          { queueUrl: queue.queueUrl, deadLetterQueueUrl: deadLetterQueue?.queueUrl },
        ]),
      ),
    });
    const scope = new Construct(this, 'Outputs');
    for (const [key, value] of Object.entries(outputs)) new CfnOutput(scope, key, { key, value });
  }
}
