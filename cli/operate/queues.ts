import {
  GetQueueAttributesCommand,
  ListMessageMoveTasksCommand,
  StartMessageMoveTaskCommand,
  type QueueAttributeName,
  type SQSClient,
} from '@aws-sdk/client-sqs';
import type { Target } from './target.js';

/** SQS's counts are approximate, and may lag by a minute. */
export interface QueueDepth {
  waiting: number;
  inFlight: number;
  /** Null for a queue that has no dead-letter queue. */
  deadLetters: number | null;
}

/** The two queues that the pipeline reads itself. */
export const OWN_QUEUES = ['intake', 'parts'] as const;

export type OwnDepths = Record<(typeof OWN_QUEUES)[number], QueueDepth>;

export async function readOwnDepths({
  sqs,
  deployment,
}: Pick<Target, 'sqs' | 'deployment'>): Promise<OwnDepths> {
  return { intake: await readDepth(sqs, deployment.intake), parts: await readDepth(sqs, deployment.parts) };
}

export async function readDepth(
  sqs: SQSClient,
  { queueUrl, deadLetterQueueUrl }: { queueUrl: string; deadLetterQueueUrl: string | undefined },
): Promise<QueueDepth> {
  const dead = deadLetterQueueUrl === undefined ? undefined : await countMessages(sqs, deadLetterQueueUrl);
  return { ...(await countMessages(sqs, queueUrl)), deadLetters: dead ? dead.waiting + dead.inFlight : null };
}

/** Has SQS move the dead letters back to their queue, unless it is already doing so. */
export async function redrive(sqs: SQSClient, deadLetterQueueUrl: string): Promise<void> {
  const { QueueArn } = await readAttributes(sqs, deadLetterQueueUrl, ['QueueArn']);
  const { Results = [] } = await sqs.send(new ListMessageMoveTasksCommand({ SourceArn: QueueArn }));
  if (Results.some(({ Status }) => Status === 'RUNNING')) return;
  await sqs.send(new StartMessageMoveTaskCommand({ SourceArn: QueueArn }));
}

async function countMessages(sqs: SQSClient, queueUrl: string): Promise<Omit<QueueDepth, 'deadLetters'>> {
  const counts = await readAttributes(sqs, queueUrl, [
    'ApproximateNumberOfMessages',
    'ApproximateNumberOfMessagesDelayed',
    'ApproximateNumberOfMessagesNotVisible',
  ]);
  return {
    waiting: Number(counts.ApproximateNumberOfMessages) + Number(counts.ApproximateNumberOfMessagesDelayed),
    inFlight: Number(counts.ApproximateNumberOfMessagesNotVisible),
  };
}

async function readAttributes<Name extends QueueAttributeName>(
  sqs: SQSClient,
  queueUrl: string,
  names: Name[],
): Promise<Partial<Record<Name, string>>> {
  const reply = await sqs.send(new GetQueueAttributesCommand({ QueueUrl: queueUrl, AttributeNames: names }));
  return reply.Attributes ?? {};
}
