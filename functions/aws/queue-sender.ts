import type { SQSClient } from '@aws-sdk/client-sqs';
import { MAX_ATTEMPTS, pauseAfter } from '../backoff.js';
import { withTasks, type StartTask } from '../concurrency.js';
import { BatchPoster } from './batch-poster.js';

const BATCH_ENTRIES = 10;
const BATCH_BYTES = 1024 * 1024;
export const SENDS_AT_ONCE = 16;

/** What JSON allows and SQS forbids. SQS would take surrogates in pairs, but its emulator does not. */
const FORBIDDEN = /[\ud800-\udfff\ufffe\uffff]/g;

/** The same JSON value, spelt so that SQS takes it. */
export function escapeForQueue(json: string): string {
  return json.replace(FORBIDDEN, (character) => `\\u${character.charCodeAt(0).toString(16)}`);
}

interface Destination {
  queueUrl: string;
  /** The tenant of a fair queue: one group's backlog does not hold up the others. */
  group: string;
}

/** Sends message bodies to one queue, in batches that are as full as SQS allows. For one invocation only. */
export class QueueSender {
  private bodies: string[] = [];
  private bytes = 0;
  private readonly poster: BatchPoster;

  constructor(
    sqs: SQSClient,
    private readonly destination: Destination,
    private readonly start: StartTask,
  ) {
    this.poster = new BatchPoster(sqs, destination.queueUrl);
  }

  async send(body: string): Promise<void> {
    const bytes = Buffer.byteLength(body);
    if (this.bodies.length === BATCH_ENTRIES || this.bytes + bytes > BATCH_BYTES) await this.flush();
    this.bodies.push(body);
    this.bytes += bytes;
  }

  async flush(): Promise<void> {
    const { bodies } = this;
    if (bodies.length === 0) return;
    this.bodies = [];
    this.bytes = 0;
    await this.start(() => this.sendBatch(bodies));
  }

  /** A reply of 200 can still list entries that failed, and the SDK does not resend those. */
  private async sendBatch(bodies: string[]): Promise<void> {
    const { queueUrl, group } = this.destination;
    let entries = bodies.map((body, index) => ({ Id: `${index}`, MessageBody: body, MessageGroupId: group }));
    for (let attempt = 1; ; attempt++) {
      const { Successful = [], Failed = [] } = await this.poster.post(entries);
      entries = entries.filter((entry) => !Successful.some(({ Id }) => Id === entry.Id));
      if (entries.length === 0) return;
      const hopeless = Failed.find((failure) => failure.SenderFault);
      if (hopeless || attempt === MAX_ATTEMPTS) {
        const code = (hopeless ?? Failed[0])?.Code ?? 'no reason given';
        throw new Error(`${queueUrl} refused ${entries.length} of a batch's messages: ${code}.`);
      }
      await pauseAfter(attempt);
    }
  }
}

/** Sends each value as a JSON message. */
export function sendAll(
  sqs: SQSClient,
  destination: Destination,
  values: Iterable<object> | AsyncIterable<object>,
): Promise<void> {
  return withTasks(SENDS_AT_ONCE, async (start) => {
    const sender = new QueueSender(sqs, destination, start);
    for await (const value of values) await sender.send(escapeForQueue(JSON.stringify(value)));
    await sender.flush();
  });
}
