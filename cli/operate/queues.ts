import { GetQueueAttributesCommand, type QueueAttributeName, type SQSClient } from '@aws-sdk/client-sqs';
import { messageOf } from '../../shared/errors.js';
import { isRefusal, type Target } from './target.js';

/** SQS's counts are approximate, and may lag by a minute. */
export interface QueueDepth {
  waiting: number;
  inFlight: number;
  /** Null for a queue that has no dead-letter queue. */
  deadLetters: number | null;
}

/** As much of a queue's depth as SQS would give. */
export type KnownDepth = { [Count in keyof QueueDepth]: number | null } & {
  /** Why the counts that are null could not be had. */
  unknown?: string;
};

interface QueueUrls {
  queueUrl: string;
  deadLetterQueueUrl: string | undefined;
}

/** What the pipeline's own queues say of work that has no receipt yet. */
export interface Activity {
  busy: boolean;
  hasDeadLetters: boolean;
}

/** The two queues that the pipeline reads itself. */
export const OWN_QUEUES = ['intake', 'parts'] as const;

export type OwnDepths<Depth = QueueDepth> = Record<(typeof OWN_QUEUES)[number], Depth>;

export async function readOwnDepths({
  sqs,
  deployment,
}: Pick<Target, 'sqs' | 'deployment'>): Promise<OwnDepths> {
  return { intake: await readDepth(sqs, deployment.intake), parts: await readDepth(sqs, deployment.parts) };
}

export async function readDepth(
  sqs: SQSClient,
  { queueUrl, deadLetterQueueUrl }: QueueUrls,
): Promise<QueueDepth> {
  const dead = deadLetterQueueUrl === undefined ? undefined : await countMessages(sqs, deadLetterQueueUrl);
  return { ...(await countMessages(sqs, queueUrl)), deadLetters: dead ? dead.waiting + dead.inFlight : null };
}

/** For a report, which a queue that is deleted or in another account must not end. */
export async function readKnownDepth(sqs: SQSClient, urls: QueueUrls): Promise<KnownDepth> {
  let unknown: string | undefined;
  const count = (queueUrl: string): Promise<Omit<QueueDepth, 'deadLetters'> | undefined> =>
    countMessages(sqs, queueUrl).catch((error: unknown) => {
      if (!isRefusal(error)) throw error;
      unknown = messageOf(error);
      return undefined;
    });
  const dead = urls.deadLetterQueueUrl === undefined ? undefined : await count(urls.deadLetterQueueUrl);
  const { waiting = null, inFlight = null } = (await count(urls.queueUrl)) ?? {};
  const deadLetters = dead ? dead.waiting + dead.inFlight : null;
  return { waiting, inFlight, deadLetters, ...(unknown !== undefined && { unknown }) };
}

export async function readKnownOwnDepths({ sqs, deployment }: Target): Promise<OwnDepths<KnownDepth>> {
  return {
    intake: await readKnownDepth(sqs, deployment.intake),
    parts: await readKnownDepth(sqs, deployment.parts),
  };
}

/** A queue whose depth is unknown counts as busy, so that nothing is called stuck on a guess. */
export function activityOf({ intake, parts }: OwnDepths<KnownDepth>): Activity {
  return {
    busy: [intake, parts].some(({ waiting, inFlight }) => waiting !== 0 || inFlight !== 0),
    hasDeadLetters: [intake, parts].some(({ deadLetters }) => deadLetters),
  };
}

export async function readActivity(target: Target): Promise<Activity> {
  return activityOf(await readKnownOwnDepths(target));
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

export async function readAttributes<Name extends QueueAttributeName>(
  sqs: SQSClient,
  queueUrl: string,
  names: Name[],
): Promise<Partial<Record<Name, string>>> {
  const reply = await sqs.send(new GetQueueAttributesCommand({ QueueUrl: queueUrl, AttributeNames: names }));
  return reply.Attributes ?? {};
}
