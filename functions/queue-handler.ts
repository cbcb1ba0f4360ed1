import { ChangeMessageVisibilityCommand } from '@aws-sdk/client-sqs';
import { backoff } from './backoff.js';
import type { Services } from './services.js';
import { answerBatch, type SqsBatch, type SqsBatchResponse } from './sqs-batch.js';

const FIRST_RETRY_SECONDS = 2;
const LONGEST_RETRY_SECONDS = 300;
const FAULTS_REMEMBERED = 1_000;

interface QueueMessage {
  messageId: string;
  receiptHandle: string;
  body: string;
  attributes: { ApproximateReceiveCount: string };
}

interface Invocation {
  awsRequestId: string;
  getRemainingTimeInMillis(): number;
}

/** One try at a message. */
export interface Attempt {
  /** In epoch milliseconds. */
  startedAt: number;
  /** How long it may take. */
  milliseconds: number;
  /** The function's bundle, where the message may have killed a process and should be tried in a second one. */
  sandbox: string | undefined;
}

export type QueueHandler = (event: SqsBatch<QueueMessage>, context: Invocation) => Promise<SqsBatchResponse>;

/** Whatever `handle` throws is a fault: its message soon comes back, and in the end is dead-lettered. */
export function createQueueHandler(
  { sqs, telemetry }: Services,
  { queueUrl, bundleUrl }: { queueUrl: string; bundleUrl: string | undefined },
  handle: (body: string, attempt: Attempt) => Promise<void>,
): QueueHandler {
  /** The receives, by message id, that ended in a fault here, and so killed no process. */
  const faults = new Map<string, number>();

  /**
   * A process that dies leaves no word of why, so a message that comes back may have killed one. Every
   * other try goes without a sandbox, in case the function has no room for two processes.
   */
  function isSuspect({ messageId }: QueueMessage, receives: number): boolean {
    return receives % 2 === 0 && faults.get(messageId) !== receives - 1;
  }

  /** The visibility timeout is sized for the slowest drop, which is far too long to wait after a fault. */
  async function hastenRetry({ receiptHandle }: QueueMessage, receives: number): Promise<void> {
    const seconds = Math.min(Math.round(backoff(FIRST_RETRY_SECONDS, receives)), LONGEST_RETRY_SECONDS);
    const input = { QueueUrl: queueUrl, ReceiptHandle: receiptHandle, VisibilityTimeout: seconds };
    await sqs
      .send(new ChangeMessageVisibilityCommand(input))
      .catch((error: unknown) => telemetry.retryNotHastened(error));
  }

  return (event, context) =>
    answerBatch(event, async (message) => {
      telemetry.messageReceived(context.awsRequestId, message.messageId);
      const receives = Number(message.attributes.ApproximateReceiveCount);
      try {
        await handle(message.body, {
          startedAt: Date.now(),
          milliseconds: context.getRemainingTimeInMillis(),
          sandbox: isSuspect(message, receives) ? bundleUrl : undefined,
        });
        return true;
      } catch (error) {
        if (faults.size === FAULTS_REMEMBERED) faults.clear();
        faults.set(message.messageId, receives);
        telemetry.fault(error, receives);
        await hastenRetry(message, receives);
        return false;
      }
    });
}
