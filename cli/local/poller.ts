import { setTimeout as sleep } from 'node:timers/promises';
import {
  ChangeMessageVisibilityCommand,
  DeleteMessageCommand,
  ReceiveMessageCommand,
  SQSClient,
  type Message,
} from '@aws-sdk/client-sqs';
import type { SQSRecord, SQSRecordAttributes } from 'aws-lambda';
import { messageOf } from '../../shared/errors.js';
import { connectionTo } from '../clients.js';
import { FunctionProcess } from './function-process.js';
import type { LocalFunction } from './functions.js';
import { LOCAL_REGION } from './template.js';

interface PollerOptions {
  endpoint: string;
  queueUrl: string;
  concurrency: number;
  visibilityTimeoutSeconds?: number;
  onLog: (line: string) => void;
  /** Called with each message that failed. It then comes back at once, and not after its visibility timeout. */
  onFailure?: (message: Message) => void;
}

/** Does what Lambda's event source mapping does: feeds a queue to a function, and deletes what succeeds. */
export class Poller {
  private readonly stopping = new AbortController();
  private readonly invocations = new Set<Promise<void>>();
  private readonly busy = new Set<FunctionProcess>();
  private warm: FunctionProcess[] = [];
  private readonly sqs: SQSClient;
  private readonly polling: Promise<void>;

  constructor(
    private target: LocalFunction,
    private readonly options: PollerOptions,
  ) {
    // A client with no timeouts: the emulator would hand a message even to a poll that had hung up.
    this.sqs = new SQSClient(connectionTo({ region: LOCAL_REGION, endpoint: options.endpoint }));
    this.polling = this.poll();
  }

  get working(): boolean {
    return this.invocations.size > 0;
  }

  /** As after a deploy: running invocations finish on the old code, and the next ones get the new. */
  async replace(target: LocalFunction): Promise<void> {
    this.target = target;
    await Promise.all(this.warm.splice(0).map((instance) => instance.kill()));
  }

  killBusy(): void {
    for (const instance of this.busy) void instance.kill();
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await Promise.all([...this.busy, ...this.warm].map((instance) => instance.kill()));
    await Promise.all([this.polling, ...this.invocations]);
    this.sqs.destroy();
  }

  private async poll(): Promise<void> {
    while (!this.stopping.signal.aborted) {
      if (this.invocations.size >= Math.min(this.options.concurrency, this.target.maxConcurrency)) {
        await Promise.race(this.invocations);
        continue;
      }
      const messages = await this.receive();
      if (messages.length === 0 || this.stopping.signal.aborted) continue;
      const invocation = this.handle(messages)
        .catch((error) => this.report(error))
        .finally(() => this.invocations.delete(invocation));
      this.invocations.add(invocation);
    }
  }

  private async receive(): Promise<Message[]> {
    const command = new ReceiveMessageCommand({
      QueueUrl: this.options.queueUrl,
      MaxNumberOfMessages: this.target.batchSize,
      VisibilityTimeout: this.options.visibilityTimeoutSeconds,
      WaitTimeSeconds: 20,
      MessageSystemAttributeNames: ['All'],
    });
    try {
      return (await this.sqs.send(command, { abortSignal: this.stopping.signal })).Messages ?? [];
    } catch (error) {
      this.report(error);
      await sleep(50);
      return [];
    }
  }

  private async handle(messages: Message[]): Promise<void> {
    const QueueUrl = this.options.queueUrl;
    const failedIds = await this.invoke(messages).catch((error) => this.report(error));
    for (const message of messages) {
      if (this.stopping.signal.aborted) return;
      const { MessageId, ReceiptHandle } = message;
      if (failedIds && !failedIds.includes(MessageId!)) {
        await this.sqs.send(new DeleteMessageCommand({ QueueUrl, ReceiptHandle }));
      } else if (!failedIds || this.options.onFailure) {
        this.options.onFailure?.(message);
        // On AWS the messages of a crashed invocation wait out their visibility timeout. Nobody would, here.
        await this.sqs.send(
          new ChangeMessageVisibilityCommand({ QueueUrl, ReceiptHandle, VisibilityTimeout: 0 }),
        );
      }
    }
  }

  /** Gives the ids of the messages that the function reported as failed. */
  private async invoke(messages: Message[]): Promise<string[]> {
    const { target } = this;
    this.warm = this.warm.filter(({ usable }) => usable);
    const instance = this.warm.pop() ?? new FunctionProcess(target, this.options.onLog);
    this.busy.add(instance);
    try {
      const response = await instance.invoke({
        Records: messages.map((message) => toRecord(message, target)),
      });
      const failures = target.reportsBatchItemFailures ? response.batchItemFailures : [];
      const ids = failures.map((failure) => failure?.itemIdentifier);
      if (ids.every((id) => messages.some(({ MessageId }) => MessageId === id))) return ids;
      throw new Error(
        'An `itemIdentifier` is not the id of a message in the batch, so the whole batch failed.',
      );
    } finally {
      this.busy.delete(instance);
      if (instance.usable && target === this.target) this.warm.push(instance);
      else await instance.kill();
    }
  }

  private report(error: unknown): undefined {
    if (!this.stopping.signal.aborted) this.options.onLog(messageOf(error));
  }
}

function toRecord(message: Message, { queueArn }: LocalFunction): SQSRecord {
  return {
    messageId: message.MessageId!,
    receiptHandle: message.ReceiptHandle!,
    body: message.Body!,
    md5OfBody: message.MD5OfBody!,
    attributes: message.Attributes as SQSRecordAttributes,
    messageAttributes: {},
    eventSource: 'aws:sqs',
    eventSourceARN: queueArn,
    awsRegion: LOCAL_REGION,
  };
}
