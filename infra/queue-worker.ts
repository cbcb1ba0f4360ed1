import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { RemovalPolicy, Stack, Stage, Validations, type Duration } from 'aws-cdk-lib';
import { Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import { Architecture, Code, Function as LambdaFunction, Runtime } from 'aws-cdk-lib/aws-lambda';
import { LogGroup, RetentionDays } from 'aws-cdk-lib/aws-logs';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import { bundleFunction, type FunctionName } from './bundle.js';
import type { LoadedConfig } from './config-loader.js';
import { grantReceive } from './grants.js';
import { createQueuePair, visibilityFor, type QueuePair } from './queues.js';

const ONE_CORE_MEGABYTES = 1769;

interface QueueWorkerProps {
  name: FunctionName;
  description: string;
  config: LoadedConfig;
  timeout: Duration;
  maxConcurrency: number;
  memorySize: number | undefined;
  encryptionKey: IKey | undefined;
  logRetention: RetentionDays | undefined;
}

/** One step of the pipeline: a function, the queue that it works off, and that queue's dead letters. */
export class QueueWorker extends Construct implements QueuePair {
  readonly queue: IQueue;
  readonly deadLetterQueue: IQueue;
  readonly function: LambdaFunction;

  constructor(scope: Construct, id: string, props: QueueWorkerProps) {
    super(scope, id);
    const queues = createQueuePair(this, props.encryptionKey, {
      visibilityTimeout: visibilityFor(props.timeout),
    });
    this.queue = queues.queue;
    this.deadLetterQueue = queues.deadLetterQueue;
    this.function = this.createFunction(props);

    grantReceive(this.function, this.queue);
    this.function.addEventSourceMapping('Source', {
      eventSourceArn: this.queue.queueArn,
      // One message is a whole drop or part. A second in the batch would wait on the first one's clock.
      batchSize: 1,
      // Unlike reserved concurrency, this limit does not throttle healthy messages into dead letters.
      maxConcurrency: props.maxConcurrency,
      reportBatchItemFailures: true,
    });
  }

  private createFunction(props: QueueWorkerProps): LambdaFunction {
    const logGroup = new LogGroup(this, 'Logs', {
      retention: props.logRetention ?? RetentionDays.ONE_MONTH,
      removalPolicy: RemovalPolicy.DESTROY,
    });
    const role = new Role(this, 'Role', { assumedBy: new ServicePrincipal('lambda.amazonaws.com') });
    logGroup.grantWrite(role);
    Validations.of(role).acknowledge({
      id: 'AwsSolutions-IAM5',
      reason: 'Object keys are not known in advance, so S3 grants end in a wildcard. Every action is named.',
    });

    const lambda = new LambdaFunction(this, 'Function', {
      description: props.description,
      code: this.bundle(props),
      handler: 'index.handler',
      runtime: Runtime.NODEJS_24_X,
      architecture: Architecture.ARM_64,
      memorySize: props.memorySize ?? ONE_CORE_MEGABYTES,
      timeout: props.timeout,
      // Left alone, Node 24 grows its young generation to 128 MB on a long drop, and is no faster for it.
      environment: { NODE_OPTIONS: '--max-semi-space-size=16' },
      role,
      logGroup,
    });
    Validations.of(lambda).acknowledge({
      id: 'AwsSolutions-L1',
      reason:
        'The runtime is pinned to Node.js 24, a supported release and the newest that the tests run on.',
    });
    return lambda;
  }

  private bundle({ name, config }: QueueWorkerProps): Code {
    const folder = join(Stage.of(this)!.assetOutdir, `oneshape.${this.node.addr}`);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    // The CDK asks for no code when it only lists or destroys stacks, or deploys another one.
    if (Stack.of(this).bundlingRequired) bundleFunction(name, config, folder);
    return Code.fromAsset(folder);
  }
}
