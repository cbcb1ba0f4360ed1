import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SendMessageCommand } from '@aws-sdk/client-sqs';
import { Aspects, type Stack } from 'aws-cdk-lib';
import { CfnFunction } from 'aws-cdk-lib/aws-lambda';
import type { ObservedRequest } from '../../../cli/local/requests.js';
import { startLocalStack, type LocalStack } from '../../../cli/local/stack.js';
import { OWN_QUEUES, readOwnDepths } from '../../../cli/operate/queues.js';
import { redrive } from '../../../cli/operate/redrive.js';
import { Bucket } from '../../../functions/aws/bucket.js';
import { Random } from '../../../harness/random.js';
import { s3Event } from '../../functions/support/events.js';
import { startProxy, type Proxy } from '../../functions/support/proxy.js';
import { deniedRequests } from '../support/iam.js';
import { put, writeProject } from '../support/stack.js';
import { Saboteur } from './saboteur.js';
import { workloadConfig, type PlannedDrop } from './workload.js';

/** With these, a record takes less time to kill the normalize function, or to be found hanging. */
const NORMALIZE = { memorySize: 384, timeoutSeconds: 45 };

/** A local stack whose functions are sabotaged, and whose intake gets its messages repeated and out of order. */
export class ProvingGround {
  readonly saboteur: Saboteur;
  stack!: LocalStack;
  state!: Bucket;
  repeatedEvents = 0;
  redriven = 0;
  private readonly config = join(
    writeProject({ 'config.ts': workloadConfig({ fixed: false }) }),
    'config.ts',
  );
  private readonly requests: ObservedRequest[] = [];
  private readonly random: Random;
  private proxy: Proxy | undefined;

  constructor(seed: number) {
    this.saboteur = new Saboteur(new Random(seed + 1), (name) => this.stack.killFunction(name));
    this.random = new Random(seed + 2);
  }

  async start(): Promise<void> {
    this.stack = await startLocalStack({
      config: this.config,
      props: (stack) => (shortenTimeout(stack), { normalize: { memorySize: NORMALIZE.memorySize } }),
      // Most of the time goes on backing off, which takes no core.
      concurrency: 4,
      functionEndpoint: async (emulator) =>
        (this.proxy = await startProxy(emulator, this.saboteur.intercept)).endpoint,
      onRequest: (request) => request.caller && this.requests.push(request),
    });
    this.state = new Bucket(this.stack.s3, this.stack.deployment.stateBucket);
  }

  async stop(): Promise<void> {
    await this.stack?.stop();
    await this.proxy?.stop();
  }

  async deployFix(): Promise<void> {
    writeFileSync(this.config, workloadConfig({ fixed: true }));
    await this.stack.reload();
  }

  async upload(drops: PlannedDrop[]): Promise<void> {
    for (const { keys, body } of drops) await Promise.all(keys.map((key) => put(this.stack, key, body)));
    const bucket = this.stack.deployment.dropBucket;
    await this.repeatSome(drops.flatMap(({ keys }) => keys.map((key) => s3Event({ bucket, key }))));
  }

  /** Asks for passes, as a command would. */
  async request(requests: object[]): Promise<void> {
    const bodies = requests.map((request) => JSON.stringify(request));
    await this.send(bodies);
    await this.repeatSome(bodies);
  }

  /** Waits for the work to end. A message that was unlucky ten times is redriven, as an operator would. */
  async settle(): Promise<void> {
    const { stack } = this;
    for (let round = 0; round < 10; round++) {
      await stack.idle();
      const depths = await readOwnDepths(stack);
      const dead = OWN_QUEUES.filter((name) => depths[name].deadLetters);
      if (dead.length === 0) return;
      for (const name of dead) {
        this.redriven += depths[name].deadLetters!;
        await redrive(stack.sqs, stack.deployment[name].deadLetterQueueUrl, Infinity);
      }
    }
    assert.fail('Some messages are dead-lettered however often they are redriven.');
  }

  auditRoles(): void {
    assert.deepEqual(deniedRequests(this.stack.template, this.requests), []);
  }

  private async repeatSome(bodies: string[]): Promise<void> {
    const extras = bodies.filter((_, index) => index % 2 === 1);
    this.repeatedEvents += extras.length;
    await this.send(extras);
  }

  private async send(bodies: string[]): Promise<void> {
    const QueueUrl = this.stack.deployment.intake.queueUrl;
    for (const MessageBody of bodies) {
      const DelaySeconds = Math.round(this.random.fraction());
      await this.stack.sqs.send(new SendMessageCommand({ QueueUrl, MessageBody, DelaySeconds }));
    }
  }
}

function shortenTimeout(stack: Stack): void {
  Aspects.of(stack).add({
    visit(node) {
      if (node instanceof CfnFunction && node.node.path.includes('/Normalize/'))
        node.timeout = NORMALIZE.timeoutSeconds;
    },
  });
}
