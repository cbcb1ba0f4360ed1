import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import {
  GetBucketNotificationConfigurationCommand,
  PutBucketNotificationConfigurationCommand,
} from '@aws-sdk/client-s3';
import { Command } from 'commander';
import { addOperateCommands } from '../../../cli/commands/operate.js';
import type { ObservedRequest } from '../../../cli/local/requests.js';
import { startLocalStack, type LocalStack } from '../../../cli/local/stack.js';
import { Bucket } from '../../../functions/aws/bucket.js';
import { collect, mapAhead } from '../../../functions/concurrency.js';
import { configText } from '../../../harness/scratch.js';
import { eventsIn } from '../../functions/support/events.js';
import { numbered } from '../../functions/support/items.js';
import { errorReply, isS3, startProxy, type Interceptor, type Proxy } from '../../functions/support/proxy.js';
import { checkerOfOperator, deniedRequests } from '../support/iam.js';
import { drain, put, receipts, writeConfig } from '../support/stack.js';

const props = () => ({ dropPrefix: 'in/' });

/** One stack for a test file. After each test, every call is checked against the role that would make it. */
export function useOperator(pipeline: string, files?: Record<string, string>): Operator {
  const operator = new Operator(writeConfig(pipeline, files));
  beforeAll(() => operator.start());
  afterEach(() => {
    operator.onCommandRequest = operator.onFunctionRequest = undefined;
    expect(operator.takeDenied()).toEqual([]);
  });
  afterAll(() => operator.stop());
  return operator;
}

/** Someone who runs commands on a local stack. Commands and functions each reach it through a proxy. */
class Operator {
  stack!: LocalStack;
  state!: Bucket;
  /** Those of this test's commands. */
  readonly requests: ObservedRequest[] = [];
  onCommandRequest: Interceptor | undefined;
  onFunctionRequest: Interceptor | undefined;
  readonly outputsFile: string;
  private readonly functionRequests: ObservedRequest[] = [];
  private readonly deniedToOperator;
  private proxies!: Record<'commands' | 'functions', Proxy>;

  constructor(readonly config: string) {
    this.outputsFile = this.file('cdk-outputs.json');
    this.deniedToOperator = checkerOfOperator(config, props);
  }

  async start() {
    this.stack = await startLocalStack({
      config: this.config,
      concurrency: 1,
      props,
      onRequest: (request) => request.caller && this.functionRequests.push(request),
      functionEndpoint: async (emulator) => {
        const functions = await startProxy(emulator, (request, forward) =>
          // No backoff, so that a lasting fault is dead-lettered at once.
          request.operation === 'ChangeMessageVisibility'
            ? forward({ ...request['input'], VisibilityTimeout: 0 })
            : (this.onFunctionRequest?.(request, forward) ?? forward()),
        );
        const commands = await startProxy(emulator, async (request, forward) => {
          const reply = await (this.onCommandRequest?.(request, forward) ?? forward());
          this.requests.push({ ...request, status: reply === 'hang up' ? 0 : reply.status });
          return reply;
        });
        this.proxies = { functions, commands };
        return functions.endpoint;
      },
    });
    this.state = new Bucket(this.stack.s3, this.stack.deployment.stateBucket);
    this.writeOutputs();
  }

  async stop() {
    await this.stack.stop();
    for (const proxy of Object.values(this.proxies)) await proxy.stop();
  }

  takeDenied() {
    return [
      ...deniedRequests(this.stack.template, this.functionRequests.splice(0)),
      ...this.deniedToOperator(this.requests.splice(0)),
    ];
  }

  /** Runs a command in this process, so only one at a time. It throws where the command line exits 2. */
  readonly oneshape = async (name: string, ...args: string[]) => {
    const program = new Command().exitOverride();
    addOperateCommands(program);
    const { options } = program.commands.find((command) => command.name() === name)!;
    // It gives up waiting before the test does.
    const presets = { '--outputs': this.outputsFile, '--config': this.config, '--wait': '40' };
    const preset = Object.entries(presets).filter(([flag]) => options.some(({ long }) => long === flag));

    const output = { stdout: '', stderr: '' };
    const writers = [process.stdout.write, process.stderr.write];
    for (const stream of ['stdout', 'stderr'] as const) {
      process[stream].write = (text, done) => {
        output[stream] += text;
        if (typeof done === 'function') done();
        return true;
      };
    }
    try {
      await program.parseAsync([name, ...preset.flat(), ...args], { from: 'user' });
      return { code: process.exitCode ?? 0, ...output };
    } finally {
      [process.stdout.write, process.stderr.write] = writers;
      process.exitCode = undefined;
    }
  };

  /** What a command prints with `--json`, line by line. */
  readonly json = async (name: string, ...args: string[]) => {
    const { stdout } = await this.oneshape(name, ...args, '--json');
    return stdout.split('\n').flatMap((line) => (line ? JSON.parse(line) : []));
  };

  readonly source = (key: string) => `s3://${this.stack.deployment.dropBucket}/${key}`;

  readonly receiptOf = async (key: string) =>
    (await receipts(this.stack)).find(({ drop }) => drop.key === key)!;

  readonly delivered = async (subscription = 'clean') =>
    eventsIn<{ n: number }>(
      await drain(this.stack, this.stack.deployment.subscriptions[subscription].queueUrl),
    );

  readonly drop = async (key: string, body: string | Uint8Array) => {
    await put(this.stack, key, body);
    await this.stack.idle();
  };

  /** Leaves a drop of two parts with its second among the dead letters. */
  readonly dropHalfway = async (key: string, body = numbered(5_003)) => {
    this.onFunctionRequest = async (request, forward) =>
      isS3(request, 'GetObject', 'parts/') && request['key'].includes('/1_')
        ? errorReply(request, 403, 'AccessDenied')
        : forward();
    await this.drop(key, body);
    this.onFunctionRequest = undefined;
  };

  file(name: string) {
    return join(dirname(this.config), name);
  }

  edit(pipeline: string) {
    writeFileSync(this.config, configText(pipeline));
  }

  async deploy(pipeline: string) {
    this.edit(pipeline);
    await this.stack.reload();
    this.writeOutputs();
  }

  /** What `upload` puts in the drop bucket sends no event, as if it had been there before the pipeline. */
  async unannounced(upload: () => Promise<unknown>) {
    const { s3, deployment } = this.stack;
    const bucket = { Bucket: deployment.dropBucket };
    const { QueueConfigurations } = await s3.send(new GetBucketNotificationConfigurationCommand(bucket));
    const notify = (NotificationConfiguration: object) =>
      s3.send(new PutBucketNotificationConfigurationCommand({ ...bucket, NotificationConfiguration }));
    await notify({});
    await upload();
    await notify({ QueueConfigurations });
  }

  /** Every object of the state bucket, by key. */
  async stored() {
    const read = async ({ key }) => [key, (await this.state.read(key))!.bytes] as const;
    return new Map(await collect(mapAhead(this.state.list(''), read)));
  }

  /** The folders of the state bucket in which some object holds this text. */
  async foldersHolding(text: string) {
    const holding = [...(await this.stored())].filter(([, bytes]) => unpacked(bytes).includes(text));
    return [...new Set(holding.map(([key]) => key.split('/')[0]))];
  }

  private writeOutputs() {
    const { outputs, endpoint } = this.stack;
    writeFileSync(
      this.outputsFile,
      JSON.stringify(outputs).replaceAll(endpoint, this.proxies.commands.endpoint),
    );
  }
}

function unpacked(bytes: Buffer) {
  return bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes;
}
