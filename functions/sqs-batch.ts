/** The part of Lambda's SQS event that is needed to answer it. */
export interface SqsBatch<Message> {
  Records: readonly Message[];
}

/** The messages that Lambda must leave on the queue. */
export interface SqsBatchResponse {
  batchItemFailures: { itemIdentifier: string }[];
}

/** Handles messages in turn. `handle` says whether its message is done with. */
export async function answerBatch<Message extends { messageId: string }>(
  batch: SqsBatch<Message>,
  handle: (message: Message) => Promise<boolean>,
): Promise<SqsBatchResponse> {
  const batchItemFailures = [];
  for (const message of batch.Records) {
    if (!(await handle(message))) batchItemFailures.push({ itemIdentifier: message.messageId });
  }
  return { batchItemFailures };
}
