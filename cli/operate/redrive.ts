import {
  ListMessageMoveTasksCommand,
  StartMessageMoveTaskCommand,
  type ListMessageMoveTasksResultEntry as MoveTask,
  type SQSClient,
} from '@aws-sdk/client-sqs';
import { counted, printable, say } from '../terminal.js';
import { poll } from './poll.js';
import { OWN_QUEUES, readAttributes, type OwnDepths } from './queues.js';
import { isRefusal, type Target } from './target.js';

/** Moves the pipeline's own dead letters back to their queues. Gives false if SQS gave up on some. */
export async function redriveAll(
  { sqs, deployment }: Target,
  depths: OwnDepths,
  { dryRun, deadline }: { dryRun?: boolean; deadline: number },
): Promise<boolean> {
  let allMoved = true;
  for (const name of OWN_QUEUES) {
    const { deadLetters } = depths[name];
    if (!deadLetters) continue;
    say(
      `${dryRun ? 'Would redrive' : 'Redriving'} ${counted(deadLetters, 'dead letter')} to the ${name} queue.`,
    );
    if (dryRun) continue;
    const task = await redrive(sqs, deployment[name].deadLetterQueueUrl, deadline);
    if (!task) say('SQS is still moving them. `oneshape status` shows how many are left.');
    else if (task.Status !== 'COMPLETED') {
      allMoved = false;
      say(printable(redriveFailureText(name, reasonOf(task))));
    }
  }
  return allMoved;
}

/** Why the latest redrive from this queue failed, if it did. Whoever started it may not have waited. */
export async function readRedriveFailure(
  sqs: SQSClient,
  deadLetterQueueUrl: string,
): Promise<string | undefined> {
  try {
    const task = await readLatestTask(sqs, await readArn(sqs, deadLetterQueueUrl));
    return task?.Status === 'FAILED' ? reasonOf(task) : undefined;
  } catch (error) {
    // Whoever may only look at the pipeline can do without it.
    if (isRefusal(error)) return undefined;
    throw error;
  }
}

export function redriveFailureText(queue: string, reason: string): string {
  return `The redrive to the ${queue} queue failed: ${reason}. What it did not move is still among the dead letters. Remove the cause, and run \`oneshape replay\`.`;
}

/**
 * Starts a redrive, unless one is running. SQS does the work in its own time, so this gives the task
 * once it has ended, or undefined if it has not by the deadline.
 */
export async function redrive(
  sqs: SQSClient,
  deadLetterQueueUrl: string,
  deadline: number,
): Promise<MoveTask | undefined> {
  const SourceArn = await readArn(sqs, deadLetterQueueUrl);
  const earlier = await readLatestTask(sqs, SourceArn);
  const starts = !earlier || hasEnded(earlier);
  if (starts) await sqs.send(new StartMessageMoveTaskCommand({ SourceArn }));
  return poll(deadline, async () => {
    const task = await readLatestTask(sqs, SourceArn);
    const isEarlier = starts && earlier && task?.StartedTimestamp === earlier.StartedTimestamp;
    return task && !isEarlier && hasEnded(task) ? task : undefined;
  });
}

async function readArn(sqs: SQSClient, queueUrl: string): Promise<string | undefined> {
  return (await readAttributes(sqs, queueUrl, ['QueueArn'])).QueueArn;
}

async function readLatestTask(sqs: SQSClient, SourceArn: string | undefined): Promise<MoveTask | undefined> {
  return (await sqs.send(new ListMessageMoveTasksCommand({ SourceArn }))).Results?.[0];
}

function hasEnded({ Status }: MoveTask): boolean {
  return Status !== 'RUNNING' && Status !== 'CANCELLING';
}

function reasonOf({ FailureReason, Status }: MoveTask): string {
  return FailureReason ?? String(Status);
}
