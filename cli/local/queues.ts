import {
  DeleteMessageBatchCommand,
  ReceiveMessageCommand,
  SendMessageCommand,
  type SQSClient,
} from '@aws-sdk/client-sqs';
import { collect } from '../../functions/concurrency.js';

/** Takes every waiting message off a queue of the emulator, and yields its body. */
export async function* takeMessages(sqs: SQSClient, QueueUrl: string): AsyncGenerator<string> {
  for (;;) {
    const { Messages = [] } = await sqs.send(
      new ReceiveMessageCommand({ QueueUrl, MaxNumberOfMessages: 10 }),
    );
    if (Messages.length === 0) return;
    const Entries = Messages.map(({ ReceiptHandle }, index) => ({ Id: String(index), ReceiptHandle }));
    await sqs.send(new DeleteMessageBatchCommand({ QueueUrl, Entries }));
    for (const { Body } of Messages) yield Body!;
  }
}

/** Moves the messages that wait now, and says how many. Those that come back meanwhile stay. */
export async function moveMessages(sqs: SQSClient, from: string, to: string): Promise<number> {
  const bodies = await collect(takeMessages(sqs, from));
  for (const MessageBody of bodies) await sqs.send(new SendMessageCommand({ QueueUrl: to, MessageBody }));
  return bodies.length;
}
