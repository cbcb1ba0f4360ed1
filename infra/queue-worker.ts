import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Duration, RemovalPolicy, Stack, Stage, Validations } from 'aws-cdk-lib';
import { Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Architecture, Code, Function as LambdaFunction, Runtime } from 'aws-cdk-lib/aws-lambda';
import { LogGroup, RetentionDays } from 'aws-cdk-lib/aws-logs';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import { bundleFunction, type FunctionName } from './bundle.js';
import type { LoadedConfig } from './config-loader.js';
import { grantNetworkInterfaces, grantReceive } from './grants.js';
import type { OneshapePipelineProps } from './props.js';
import { createQueuePair, visibilityFor, type QueuePair } from './queues.js';

const ONE_CORE_MEGABYTES = 1769;

const STEPS = {
  intake: {
    id: 'Intake',
    description: 'Cuts each drop into parts of whole records',
    timeout: Duration.minutes(15),
    maxConcurrency: 10,
  },
  normalize: {
    id: 'Normalize',
    description: 'Converts the records of a part and publishes them',
    timeout: Duration.minutes(5),
    maxConcurrency: 50,
  },
};

/** One step of the pipeline: a function, the queue that it works off, and that queue's dead letters. */
export class QueueWorker extends Construct implements QueuePair {
  readonly queue: IQueue;
  readonly deadLetterQueue: IQueue;
  readonly function: LambdaFunction;

  constructor(scope: Construct, name: FunctionName, config: LoadedConfig, props: OneshapePipelineProps) {
    super(scope, STEPS[name].id);
    const queues = createQueuePair(this, props.encryptionKey, {
      visibilityTimeout: visibilityFor(STEPS[name].timeout),
    });
    this.queue = queues.queue;
    this.deadLetterQueue = queues.deadLetterQueue;
    this.function = this.createFunction(name, this.bundle(name, config), props);

    grantReceive(this.function, this.queue);
    this.function.addEventSourceMapping('Source', {
      eventSourceArn: this.queue.queueArn,
      // One message is a whole drop or part. A second in the batch would wait on the first one's clock.
      batchSize: 1,
      // Unlike reserved concurrency, this limit does not throttle healthy messages into dead letters.
      maxConcurrency: props[name]?.maxConcurrency ?? STEPS[name].maxConcurrency,
      reportBatchItemFailures: true,
    });
  }

  private createFunction(name: FunctionName, code: Code, props: OneshapePipelineProps): LambdaFunction {
    const logGroup = new LogGroup(this, 'Logs', {
      retention: props.logRetention ?? RetentionDays.ONE_MONTH,
      removalPolicy: RemovalPolicy.DESTROY,
    });
    const role = new Role(this, 'Role', { assumedBy: new ServicePrincipal('lambda.amazonaws.com') });
    logGroup.grantWrite(role);
    if (props.vpc) grantNetworkInterfaces(role);
    Validations.of(role).acknowledge({
      id: 'AwsSolutions-IAM5',
      reason:
        'Object keys and network interfaces are not known in advance, so their grants hold a wildcard. Every action is named.',
    });

    const lambda = new LambdaFunction(this, 'Function', {
      description: STEPS[name].description,
      code,
      handler: 'index.handler',
      runtime: Runtime.NODEJS_24_X,
      architecture: Architecture.ARM_64,
      memorySize: props[name]?.memorySize ?? ONE_CORE_MEGABYTES,
      timeout: STEPS[name].timeout,
      // Left alone, Node 24 grows its young generation to 128 MB on a long drop, and is no faster for it.
      // On one core, more threads for compiling and collecting only add to the bill.
      environment: { NODE_OPTIONS: '--max-semi-space-size=16 --v8-pool-size=1' },
      role,
      logGroup,
      vpc: props.vpc,
      vpcSubnets: props.vpcSubnets,
    });
    Validations.of(lambda).acknowledge({
      id: 'AwsSolutions-L1',
      reason:
        'The runtime is pinned to Node.js 24, a supported release and the newest that the tests run on.',
    });
    return lambda;
  }

  private bundle(name: FunctionName, config: LoadedConfig): Code {
    const folder = join(Stage.of(this)!.assetOutdir, `oneshape-${this.node.addr}`);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    // The CDK asks for no code when it only lists or destroys stacks, or deploys another one.
    if (Stack.of(this).bundlingRequired) bundleFunction(name, config, folder);
    return Code.fromAsset(folder);
  }
}
