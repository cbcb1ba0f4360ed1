import { endAsDuplicate, endWithOutcome, endWithRefusal, hasResendEnded } from '../end-pass.js';
import { setting } from '../environment.js';
import type { PassRequest } from '../pass.js';
import { createQueueHandler, type Attempt, type QueueHandler } from '../queue-handler.js';
import { queueParts } from '../queue-parts.js';
import { serveIfInSandbox } from '../sandbox.js';
import { readManifest } from '../state/manifests.js';
import { mergeOutcomes } from '../state/outcome.js';
import { hasReached, readReceipt } from '../state/receipts.js';
import { readVerdict } from '../state/verdicts.js';
import { planInSandbox, planPass, type Job } from './plan.js';
import { readRequests } from './requests.js';
import { createIntake, type Intake } from './services.js';

/** Of the function's time. The rest is for queueing the parts, or for saying why there are none. */
const READING_SHARE = 0.9;

/** The function that cuts each drop into parts and queues them. `bundleUrl` is the file that calls this. */
export function createIntakeHandler(config: unknown, bundleUrl?: string): QueueHandler {
  const intake = createIntake(config);
  serveIfInSandbox((job: Job) => planPass(intake, job));
  return createQueueHandler(
    intake,
    { queueUrl: setting('intakeQueueUrl'), bundleUrl },
    async (body, attempt) => {
      for await (const request of readRequests(intake, body)) await takeIn(intake, request, attempt);
    },
  );
}

async function takeIn(intake: Intake, request: PassRequest, attempt: Attempt): Promise<void> {
  const { state, telemetry } = intake;
  const { drop, revision, resend, operator } = request;
  telemetry.workingOn(drop, revision);

  const previous = await readReceipt(state, drop.id);
  if (resend ? await hasResendEnded(state, previous, drop, resend) : hasReached(previous, revision)) return;

  const job = { ...request, previous, deadline: attempt.startedAt + attempt.milliseconds * READING_SHARE };
  const manifest =
    (await readManifest(state, drop.id, resend ?? revision)) ??
    (await (attempt.sandbox ? planInSandbox(intake, job, attempt.sandbox) : planPass(intake, job)));

  const { run: pass, parts, refusal, duplicateOf, needsTrial } = manifest;
  telemetry.inFeed(pass.feed);
  if (refusal) return endWithRefusal(intake, pass, refusal);
  if (duplicateOf) return endAsDuplicate(intake, pass, duplicateOf);
  if (parts.length === 0) return endWithOutcome(intake, pass, mergeOutcomes([]));

  const verdict = needsTrial && (await readVerdict(state, pass));
  // A trial that failed is queued again too, since whoever ended it may have died before the receipt.
  const trial = needsTrial && (!verdict || verdict.refusal) ? true : undefined;
  return queueParts(intake, { run: pass, trial, operator }, parts);
}
