import { CreateBucketCommand, PutObjectCommand } from '@aws-sdk/client-s3';
import { CreateQueueCommand } from '@aws-sdk/client-sqs';
import { connect } from '../../../cli/clients.js';
import { startEmulator, type Emulator } from '../../../cli/local/emulator.js';
import { Bucket } from '../../../functions/aws/bucket.js';
import type { Clients } from '../../../functions/aws/clients.js';
import { collect } from '../../../functions/concurrency.js';
import { createIntakeHandler } from '../../../functions/intake/handler.js';
import { createNormalizeHandler } from '../../../functions/normalize/handler.js';
import type { QueueHandler } from '../../../functions/queue-handler.js';
import { ENVIRONMENT } from '../../../functions/settings.js';
import { listReceipts, readReceipt, type DropReceipt } from '../../../functions/state/receipts.js';
import { readRejects } from '../../../functions/state/rejects.js';
import { readResendResult, startResend } from '../../../functions/state/resends.js';
import { writeProject } from '../../../harness/scratch.js';
import { toPipeline } from '../../../shared/feed/pipeline.js';
import { eventsIn, s3Event } from './events.js';
import { entriesOf, startProxy, type Interceptor, type ProxiedRequest, type Proxy } from './proxy.js';

interface RigOptions {
  /** What the names of its buckets and queues start with. */
  name?: string;
  dropPrefix?: string;
  maxMessageBytes?: number;
}

/** Gives a way to make rigs, which share one emulator for the test file. */
export function useRigs(): (config: unknown, options?: RigOptions) => Promise<Rig> {
  const workFolder = writeProject();
  let emulator: Emulator;
  let proxy: Proxy;
  let clients: Clients;
  let rig: Rig;
  let made = 0;

  beforeAll(async () => {
    emulator = await startEmulator({ port: 0, workFolder, onRequest: undefined });
    proxy = await startProxy(emulator.endpoint, (request, forward) => rig.pass(request, forward));
    clients = connect({ region: 'us-east-1', endpoint: emulator.endpoint });
    Object.assign(process.env, {
      AWS_ENDPOINT_URL: proxy.endpoint,
      AWS_REGION: 'us-east-1',
      AWS_ACCESS_KEY_ID: 'test',
      AWS_SECRET_ACCESS_KEY: 'test',
      AWS_EC2_METADATA_DISABLED: 'true',
    });
    for (const name of ['AWS_PROFILE', 'AWS_ENDPOINT_URL_S3', 'AWS_ENDPOINT_URL_SQS'])
      delete process.env[name];
  });
  afterAll(async () => {
    await proxy.stop();
    clients.s3.destroy();
    clients.sqs.destroy();
    await emulator.stop();
  });

  return async (config, options = {}) => {
    rig = new Rig(options.name ?? `rig${++made}`, clients, proxy.endpoint, options);
    await rig.provision(config);
    return rig;
  };
}

/**
 * The real handlers in this process, talking to the emulator through a proxy. Nothing polls: a test
 * hands each message to a handler itself, and so decides their order and what happens in between.
 */
export class Rig {
  readonly drops: Bucket;
  readonly state: Bucket;
  readonly requests: ProxiedRequest[] = [];
  readonly logs: string[] = [];
  intercept: Interceptor | undefined;
  private readonly queued = new Map<string, string[]>();
  private handlers!: Record<'intake' | 'normalize', QueueHandler>;

  constructor(
    private readonly name: string,
    private readonly clients: Clients,
    private readonly endpoint: string,
    private readonly options: RigOptions,
  ) {
    this.drops = new Bucket(clients.s3, `${name}-drops`);
    this.state = new Bucket(clients.s3, `${name}-state`);
  }

  async provision(config: unknown) {
    const { s3, sqs } = this.clients;
    for (const { name } of [this.drops, this.state]) await s3.send(new CreateBucketCommand({ Bucket: name }));
    for (const queue of ['intake', 'parts'])
      await sqs.send(new CreateQueueCommand({ QueueName: `${this.name}-${queue}` }));
    const Attributes = { MaximumMessageSize: String(this.options.maxMessageBytes ?? 1024 * 1024) };
    for (const queue of Object.keys(toPipeline(config).subscriptions)) {
      await sqs.send(new CreateQueueCommand({ QueueName: `${this.name}-${queue}`, Attributes }));
    }
    this.deploy(config);
  }

  deploy(config: unknown) {
    const queueUrlPrefix = `${this.endpoint}/000000000000/${this.name}-`;
    Object.assign(process.env, {
      [ENVIRONMENT.dropBucket]: this.drops.name,
      [ENVIRONMENT.dropPrefix]: this.options.dropPrefix ?? '',
      [ENVIRONMENT.stateBucket]: this.state.name,
      [ENVIRONMENT.intakeQueueUrl]: `${queueUrlPrefix}intake`,
      [ENVIRONMENT.partsQueueUrl]: `${queueUrlPrefix}parts`,
      [ENVIRONMENT.queueUrlPrefix]: queueUrlPrefix,
      [ENVIRONMENT.pipelineName]: this.name,
    });
    this.handlers = { intake: createIntakeHandler(config), normalize: createNormalizeHandler(config) };
  }

  /** Notes each request, and each message that the emulator has accepted. */
  readonly pass: Interceptor = (request, forward) => {
    this.requests.push(request);
    const noting = async (input?: object) => {
      const reply = await forward(input);
      if (request.service !== 'sqs') return reply;
      const accepted = JSON.parse(reply.body.toString() || '{}').Successful ?? [];
      const entries = entriesOf(request).filter((entry) => accepted.some(({ Id }) => Id === entry.Id));
      this.messages(request.queueName.slice(this.name.length + 1)).push(
        ...entries.map((entry) => entry.MessageBody),
      );
      return reply;
    };
    return this.intercept ? this.intercept(request, noting) : noting();
  };

  /** Uploads an object, and gives its event. */
  async upload(key: string, body: string | Buffer) {
    const { ETag } = await this.clients.s3.send(
      new PutObjectCommand({ Bucket: this.drops.name, Key: key, Body: Buffer.from(body) }),
    );
    return s3Event({ bucket: this.drops.name, key, etag: ETag });
  }

  /** Whether the function is done with the message. */
  async invoke(
    name: 'intake' | 'normalize',
    body: string,
    { millisecondsLeft = 900_000, receives = 1 } = {},
  ) {
    const capture = (chunk: unknown) => Boolean(this.logs.push(String(chunk)));
    // A test may invoke a function from within another's request, so the outer capture is put back.
    const { stdout, stderr } = process;
    const writers = [stdout.write, stderr.write];
    stdout.write = stderr.write = capture;
    const attributes = { ApproximateReceiveCount: String(receives) };
    const { batchItemFailures } = await this.handlers[name](
      { Records: [{ messageId: 'message', receiptHandle: 'handle', body, attributes }] },
      { awsRequestId: 'request', getRemainingTimeInMillis: () => millisecondsLeft },
    ).finally(() => ([stdout.write, stderr.write] = writers));
    return batchItemFailures.length === 0;
  }

  /** Takes the queued parts off their queue, in the drop's order. */
  takeParts() {
    const number = (body: string) => JSON.parse(body).part.number;
    return this.messages('parts')
      .splice(0)
      .sort((one, other) => number(one) - number(other));
  }

  async succeed(name: 'intake' | 'normalize', ...bodies: string[]) {
    for (const body of bodies) {
      if (!(await this.invoke(name, body)))
        throw new Error(`${name} failed: ${this.logs.slice(-3).join('')}`);
    }
  }

  /** Handles the messages side by side. */
  async atOnce(name: 'intake' | 'normalize', bodies: string[]) {
    const writers = [process.stdout.write, process.stderr.write];
    // The invocations end in any order, and each puts back the capture that it found.
    await Promise.all(bodies.map((body) => this.succeed(name, body)));
    [process.stdout.write, process.stderr.write] = writers;
  }

  /** Takes a message for intake all the way through. */
  async deliver(body: string) {
    await this.succeed('intake', body);
    await this.finishParts();
  }

  /** Does the queued parts, and those that they queue. */
  async finishParts() {
    while (this.messages('parts').length > 0) await this.succeed('normalize', ...this.takeParts());
  }

  async ingest(key: string, body: string | Buffer) {
    await this.deliver(await this.upload(key, body));
    return this.receipt(key);
  }

  async replay({ drop, revision }: DropReceipt, { whole = false } = {}) {
    await this.deliver(JSON.stringify({ format: 1, drop, revision: revision + 1, whole }));
    return (await readReceipt(this.state, drop.id))!;
  }

  async resend({ drop }: DropReceipt, subscriptions?: string[]) {
    const request = await startResend(this.state, drop, subscriptions);
    await this.deliver(JSON.stringify(request));
    return readResendResult(this.state, drop.id, request.resend.number);
  }

  messages(queue: string) {
    if (!this.queued.has(queue)) this.queued.set(queue, []);
    return this.queued.get(queue)!;
  }

  events(subscription = 'clean') {
    return eventsIn<Record<string, unknown>>(this.messages(subscription));
  }

  async receipts() {
    const listed = await collect(listReceipts(this.state));
    return Promise.all(listed.map(async ({ dropId }) => (await readReceipt(this.state, dropId))!));
  }

  /** The one receipt of a key. */
  async receipt(key: string) {
    const found = (await this.receipts()).filter(({ drop }) => drop.key === key);
    expect(found).toHaveLength(1);
    return found[0]!;
  }

  rejects(receipt: DropReceipt) {
    return collect(readRejects(this.state, receipt));
  }
}
