import { mkdtempSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { S3Client } from '@aws-sdk/client-s3';
import type { Message, SQSClient } from '@aws-sdk/client-sqs';
import { MAX_RECEIVES } from '../../functions/settings.js';
import type { FunctionName } from '../../infra/bundle.js';
import { ENDPOINT_KEY, fromOutputs, type Deployment, type OutputsFile } from '../../infra/outputs.js';
import type { PropsInStack } from '../../infra/stack.js';
import { connect } from '../clients.js';
import { readDepth } from '../operate/queues.js';
import { startEmulator, type Emulator } from './emulator.js';
import { buildRuntime } from './function-process.js';
import { consumerFunction, readFunction } from './functions.js';
import { LookupUploader } from './lookups.js';
import { Poller } from './poller.js';
import { provision } from './provision.js';
import type { ObservedRequest } from './requests.js';
import { synthesize, type Synthesis } from './synthesis.js';
import { LOCAL_REGION, TemplateReader, type Template } from './template.js';
import { createWorkFolder, type WorkFolder } from './work-folder.js';

export interface LocalStackOptions {
  /** The path of the config module. */
  config: string;
  /** @default - any free port */
  port?: number;
  /**
   * Gives the address that the functions call in place of the emulator's, such as that of a proxy.
   *
   * @default - the emulator's
   */
  functionEndpoint?: (emulator: string) => string | Promise<string>;
  /** @default - that of each function's queue in the template */
  visibilityTimeoutSeconds?: number;
  /** @default - 2 to 4 processes for each function, by the number of cores */
  concurrency?: number;
  /** @default - the construct's defaults */
  props?: PropsInStack;
  /** Called when a request has taken effect, before its reply is sent. */
  onRequest?: (request: ObservedRequest) => void;
  /** Called with each line that a function prints, and when one crashes. */
  onLog?: (name: FunctionName, line: string) => void;
}

/** Synthesizes the CDK app, creates its resources in the emulator and runs its functions against them. */
export async function startLocalStack(options: LocalStackOptions): Promise<LocalStack> {
  const work = createWorkFolder();
  let stack: LocalStack | undefined;
  try {
    const runtimeFile = await buildRuntime(work.path);
    const emulator = await startEmulator({
      port: options.port ?? 0,
      workFolder: work.path,
      onRequest: options.onRequest,
    });
    stack = new LocalStack(options, { emulator, work, runtimeFile });
    await stack.reload();
    return stack;
  } catch (error) {
    await stack?.stop();
    work.remove();
    throw error;
  }
}

export class LocalStack {
  readonly endpoint: string;
  readonly s3: S3Client;
  readonly sqs: SQSClient;
  // These three are set by the first `reload`, which is part of starting.
  template!: Template;
  outputs!: OutputsFile;
  deployment!: Deployment;

  /** By the function's name, or a consumer's by its queue. */
  private readonly pollers = new Map<string, Poller>();
  private readonly lookups: LookupUploader;
  private functionEndpoint: string | undefined;

  constructor(
    private readonly options: LocalStackOptions,
    private readonly host: { emulator: Emulator; work: WorkFolder; runtimeFile: string },
  ) {
    this.endpoint = host.emulator.endpoint;
    ({ s3: this.s3, sqs: this.sqs } = connect({ region: LOCAL_REGION, endpoint: this.endpoint }));
    this.lookups = new LookupUploader(this.s3, options.config);
  }

  /** Deploys the config as it is now, keeping all data. If it cannot be synthesized, nothing changes. */
  async reload(): Promise<void> {
    const outdir = mkdtempSync(join(this.host.work.path, 'cdk.out-'));
    const synthesis = synthesize(this.options.config, outdir, this.options.props);
    const reader = new TemplateReader(synthesis.template, this.endpoint);
    await provision(reader, this);

    this.template = synthesis.template;
    this.outputs = { [synthesis.stackName]: { ...reader.outputs(), [ENDPOINT_KEY]: this.endpoint } };
    this.deployment = fromOutputs(this.outputs)[0]!;
    await this.lookups.upload(this.deployment);
    // Normalize first, so that it knows the feed of whatever the new intake sends.
    await this.run('normalize', this.deployment.parts.queueUrl, synthesis);
    await this.run('intake', this.deployment.intake.queueUrl, synthesis);
  }

  /** Runs a bundled module's `handler` on a subscription's queue, in place of any that ran there before. */
  async consume(subscription: string, code: string, onLog: (line: string) => void): Promise<void> {
    const { endpoint, host } = this;
    const { queueUrl } = this.deployment.subscriptions[subscription]!;
    const file = join(mkdtempSync(join(host.work.path, 'consumer-')), 'index.mjs');
    writeFileSync(file, code);
    const target = consumerFunction(subscription, file, queueUrl, { endpoint, ...host });

    const running = this.pollers.get(queueUrl);
    if (running) return running.replace(target);
    const onFailure = ({ MessageId, Attributes }: Message): void => {
      if (Number(Attributes?.ApproximateReceiveCount) >= MAX_RECEIVES)
        onLog(`The message ${MessageId} failed ${MAX_RECEIVES} times, and goes to the dead-letter queue.`);
    };
    this.pollers.set(queueUrl, new Poller(target, { endpoint, queueUrl, concurrency: 1, onLog, onFailure }));
  }

  /** Resolves once no function or consumer has work. Dead letters are not work. */
  async idle(): Promise<void> {
    const { intake, parts, subscriptions } = this.deployment;
    // Work only flows from intake to normalize to the consumers, so looking in that order misses none.
    while (
      (await this.hasWork('intake', intake.queueUrl)) ||
      (await this.hasWork('normalize', parts.queueUrl))
    ) {
      await sleep(50);
    }
    for (const { queueUrl } of Object.values(subscriptions))
      while (this.pollers.has(queueUrl) && (await this.hasWork(queueUrl, queueUrl))) await sleep(50);
  }

  /** Kills the processes in which the function is running now. */
  killFunction(name: FunctionName): void {
    this.pollers.get(name)?.killBusy();
  }

  async stop(): Promise<void> {
    await Promise.all([...this.pollers.values()].map((poller) => poller.stop()));
    this.s3.destroy();
    this.sqs.destroy();
    await this.host.emulator.stop();
    this.host.work.remove();
  }

  private async run(name: FunctionName, queueUrl: string, synthesis: Synthesis): Promise<void> {
    const { functionEndpoint, concurrency, visibilityTimeoutSeconds, onLog } = this.options;
    this.functionEndpoint ??= (await functionEndpoint?.(this.endpoint)) ?? this.endpoint;
    const host = { endpoint: this.functionEndpoint, runtimeFile: this.host.runtimeFile };
    const target = readFunction(name, queueUrl, synthesis, host);

    const running = this.pollers.get(name);
    if (running) return running.replace(target);
    const poller = new Poller(target, {
      endpoint: this.endpoint,
      queueUrl,
      concurrency: concurrency ?? Math.min(Math.max(availableParallelism(), 2), 4),
      visibilityTimeoutSeconds,
      onLog: (line) => onLog?.(name, line),
    });
    this.pollers.set(name, poller);
  }

  private async hasWork(name: string, queueUrl: string): Promise<boolean> {
    const { waiting, inFlight } = await readDepth(this.sqs, { queueUrl, deadLetterQueueUrl: undefined });
    return waiting + inFlight > 0 || this.pollers.get(name)!.working;
  }
}
