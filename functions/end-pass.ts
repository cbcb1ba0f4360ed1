import { rejectDrop } from '../shared/engine/reject.js';
import type { Issue } from '../shared/issue.js';
import type { Bucket } from './aws/bucket.js';
import { sourceOf, type Drop } from './drop.js';
import type { Pass, Resend } from './pass.js';
import type { Services } from './services.js';
import { findOriginal } from './state/contents.js';
import { mergeOutcomes, type Outcome } from './state/outcome.js';
import { readReceipt, receiptOf, settles, writeReceipt, type DropReceipt } from './state/receipts.js';
import { toStoredReject, writeRejects } from './state/rejects.js';
import { finishResend, readResendResult } from './state/resends.js';

/** Whether the pass has nothing left to do. */
export async function hasEnded(state: Bucket, pass: Pass): Promise<boolean> {
  const receipt = await readReceipt(state, pass.drop.id);
  return pass.resend ? hasResendEnded(state, receipt, pass.drop, pass.resend) : settles(receipt, pass);
}

export async function hasResendEnded(
  state: Bucket,
  receipt: DropReceipt | undefined,
  drop: Drop,
  { number }: Resend,
): Promise<boolean> {
  return Boolean(receipt?.erasedAt ?? (await readResendResult(state, drop.id, number)));
}

/** Ends a pass whose parts are all done, or that has none. */
export async function endWithOutcome(services: Services, pass: Pass, outcome: Outcome): Promise<void> {
  if (pass.resend) return endResend(services, pass, outcome);
  // A drop that has published a record has made its claim.
  const original =
    outcome.clean === 0 && (await findOriginal(services.state, pass, { claims: outcome.rejected === 0 }));
  if (original) return endAsDuplicate(services, pass, original);
  return end(services, pass, (previous) => receiptOf(pass, outcome, previous));
}

export function endAsDuplicate(services: Services, pass: Pass, duplicateOf: Drop): Promise<void> {
  const empty = withoutParts(pass);
  const receipt = receiptOf(empty, mergeOutcomes([]), undefined);
  return end(services, empty, () => ({ ...receipt, status: 'duplicate', duplicateOf }));
}

/** Ends a pass that publishes nothing, and stores why. `samples` are further files of rejects that show it. */
export async function endWithRefusal(
  services: Services,
  refused: Pass,
  issue: Issue,
  samples: readonly string[] = [],
): Promise<void> {
  const { state, telemetry } = services;
  const pass = withoutParts(refused);
  const { drop, revision } = pass;
  if (pass.resend) return endResend(services, pass, mergeOutcomes([]), issue);
  telemetry.dropRefused(issue.code);

  const previous = revision > 0 ? await readReceipt(state, drop.id) : undefined;
  // What an earlier pass learnt of the drop is worth more than the news that it cannot be read again.
  if (previous && (previous.run.partCount > 0 || issue.code === 'unavailable')) {
    const news = { revision, finishedAt: new Date().toISOString(), replayRefusal: issue };
    return end(services, pass, (latest = previous) => ({ ...latest, ...news }));
  }
  const reject = toStoredReject(drop, drop.id, rejectDrop(sourceOf(drop), issue));
  const rejectFiles = [...(await writeRejects(state, pass, 0, [reject])), ...samples];
  const outcome = { ...mergeOutcomes([]), rejected: 1, rejectFiles };
  const replay = revision > 0 ? { replayRefusal: issue } : {};
  return end(services, pass, () => ({ ...receiptOf(pass, outcome, undefined), ...replay }));
}

/** A receipt's `partCount` says how many markers tell what was published. */
function withoutParts(pass: Pass): Pass {
  return { ...pass, partCount: 0 };
}

async function end(
  { state, telemetry }: Services,
  pass: Pass,
  make: (previous: DropReceipt | undefined) => DropReceipt,
): Promise<void> {
  const receipt = await writeReceipt(state, pass, make);
  if (receipt) telemetry.dropFinished(receipt);
}

async function endResend(
  { state, telemetry }: Services,
  { drop, resend }: Pass,
  outcome: Outcome,
  refusal?: Issue,
): Promise<void> {
  telemetry.resendFinished(resend!.number, await finishResend(state, drop.id, resend!, outcome, refusal));
}
