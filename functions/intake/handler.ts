import { sendAll } from '../aws/queue-sender.js';
import { setting } from '../environment.js';
import { FORMAT } from '../format.js';
import type { PartMessage, PassRequest } from '../pass.js';
import { createQueueHandler, type QueueHandler } from '../queue-handler.js';
import { readManifest } from '../state/manifests.js';
import { mergeOutcomes } from '../state/outcome.js';
import { hasReached, readReceipt, receiptOf, writeReceipt } from '../state/receipts.js';
import { planPass } from './plan.js';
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

async function takeIn(intake: Intake, request: PassRequest, deadline: number): Promise<void> {
  const { state, sqs, telemetry } = intake;
  const { drop, revision } = request;
  telemetry.workingOn(drop, revision);

  const previous = await readReceipt(state, drop.id);
  if (hasReached(previous, revision)) return;

  const {
    run: pass,
    parts,
    refusal,
  } = (await readManifest(state, drop.id, revision)) ??
  (await planPass(intake, { ...request, previous, deadline }));

  if (parts.length > 0) {
    const messages = parts.map((part): PartMessage => ({ format: FORMAT, run: pass, part }));
    await sendAll(sqs, { queueUrl: intake.partsQueueUrl, group: drop.id }, messages);
    telemetry.partsQueued(pass);
    return;
  }

  if (refusal) telemetry.dropRefused(refusal.code);
  const receipt = refusal
    ? await recordRefusal(state, pass, refusal)
    : await writeReceipt(state, pass, (earlier) => receiptOf(pass, mergeOutcomes([]), earlier));
  if (receipt) telemetry.dropFinished(receipt);
}
