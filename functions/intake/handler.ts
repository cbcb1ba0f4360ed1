import { sendAll } from '../aws/queue-sender.js';
import { setting } from '../environment.js';
import { FORMAT } from '../format.js';
import { createQueueHandler, type QueueHandler } from '../queue-handler.js';
import type { PartMessage, RunRequest } from '../run.js';
import { readManifest } from '../state/manifests.js';
import { mergeOutcomes } from '../state/outcome.js';
import { hasReached, readReceipt, receiptOf, writeReceipt } from '../state/receipts.js';
import { planRun } from './plan.js';
import { recordRefusal } from './refusal.js';
import { readRequests } from './requests.js';
import { createIntake, type Intake } from './services.js';

/** Of the function's time. The rest is for queueing the parts, or for saying why there are none. */
const READING_SHARE = 0.9;

/** The function that cuts each drop into parts and queues them. */
export function createIntakeHandler(config: unknown): QueueHandler {
  const intake = createIntake(config);
  return createQueueHandler(intake, setting('intakeQueueUrl'), async (body, millisecondsLeft) => {
    const deadline = Date.now() + millisecondsLeft * READING_SHARE;
    for await (const request of readRequests(intake, body)) await takeIn(intake, request, deadline);
  });
}

async function takeIn(intake: Intake, request: RunRequest, deadline: number): Promise<void> {
  const { state, sqs, telemetry } = intake;
  const { drop, revision } = request;
  telemetry.workingOn(drop, revision);

  const previous = await readReceipt(state, drop.id);
  if (hasReached(previous, revision)) return;

  const { run, parts, refusal } =
    (await readManifest(state, drop.id, revision)) ??
    (await planRun(intake, { ...request, previous, deadline }));

  if (parts.length > 0) {
    const messages = parts.map((part): PartMessage => ({ format: FORMAT, run, part }));
    await sendAll(sqs, { queueUrl: intake.partsQueueUrl, group: drop.id }, messages);
    telemetry.partsQueued(run);
    return;
  }

  if (refusal) telemetry.dropRefused(refusal.code);
  const receipt = refusal
    ? await recordRefusal(state, run, refusal)
    : await writeReceipt(state, run, (earlier) => receiptOf(run, mergeOutcomes([]), earlier));
  if (receipt) telemetry.dropFinished(receipt);
}
