import { rejectDrop } from '../../shared/engine/reject.js';
import { wholeIssue, type Issue, type IssueCode } from '../../shared/issue.js';
import type { Bucket } from '../aws/bucket.js';
import { sourceOf } from '../drop.js';
import type { Pass } from '../pass.js';
import { mergeOutcomes } from '../state/outcome.js';
import { readReceipt, receiptOf, writeReceipt, type DropReceipt } from '../state/receipts.js';
import { toStoredReject, writeRejects } from '../state/rejects.js';

/** Ends the reading of a drop for a reason that no retry would mend. Any other error is a fault. */
export class DropRefused extends Error {
  readonly issue: Issue;

  constructor(code: IssueCode, message: string) {
    super(`The drop was refused: ${code}.`);
    this.issue = wholeIssue(code, message);
  }
}

/** Stores why a pass publishes nothing, and writes its receipt. */
export async function recordRefusal(
  state: Bucket,
  pass: Pass,
  issue: Issue,
): Promise<DropReceipt | undefined> {
  const { drop, revision } = pass;
  const previous = revision > 0 ? await readReceipt(state, drop.id) : undefined;
  // What an earlier pass learnt of the drop is worth more than the news that it cannot be read again.
  if (previous && (previous.run.partCount > 0 || issue.code === 'unavailable')) {
    const finishedAt = new Date().toISOString();
    return writeReceipt(state, pass, (latest = previous) => ({
      ...latest,
      revision,
      finishedAt,
      replayRefusal: issue,
    }));
  }
  const reject = toStoredReject(drop, drop.id, rejectDrop(sourceOf(drop), issue));
  const outcome = {
    ...mergeOutcomes([]),
    rejected: 1,
    rejectFiles: await writeRejects(state, pass, 0, [reject]),
  };
  const replay = revision > 0 ? { replayRefusal: issue } : {};
  return writeReceipt(state, pass, () => ({ ...receiptOf(pass, outcome, undefined), ...replay }));
}
