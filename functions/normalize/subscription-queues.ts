import { GetQueueAttributesCommand, type SQSClient } from '@aws-sdk/client-sqs';
import { setting } from '../environment.js';

/** A queue's owner may lower its limit. A stale one costs faults, so it must not outlast the retries. */
const REMEMBER_MILLISECONDS = 60_000;

export interface SubscriptionQueue {
  queueUrl: string;
  maxMessageBytes: number;
}

/** Finds each subscription's queue and asks how big a message it takes. */
export class SubscriptionQueues {
  private readonly existingUrls = new Map<string, string>(
    Object.entries(JSON.parse(setting('existingQueueUrls', '{}')) as Record<string, string>),
  );
  private readonly known = new Map<string, SubscriptionQueue & { staleAt: number }>();

  constructor(private readonly sqs: SQSClient) {}

  async find(subscription: string): Promise<SubscriptionQueue> {
    const known = this.known.get(subscription);
    if (known && Date.now() < known.staleAt) return known;

    const queueUrl = this.existingUrls.get(subscription) ?? setting('queueUrlPrefix') + subscription;
    const { Attributes } = await this.sqs.send(
      new GetQueueAttributesCommand({ QueueUrl: queueUrl, AttributeNames: ['MaximumMessageSize'] }),
    );
    const maxMessageBytes = Number(Attributes?.MaximumMessageSize);
    if (!maxMessageBytes) throw new Error(`${queueUrl} did not give its MaximumMessageSize.`);
    const queue = { queueUrl, maxMessageBytes, staleAt: Date.now() + REMEMBER_MILLISECONDS };
    this.known.set(subscription, queue);
    return queue;
  }
}
