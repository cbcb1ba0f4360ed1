import { randomBytes } from 'node:crypto';
import type { Issue } from '../../shared/issue.js';
import type { Bucket } from '../aws/bucket.js';
import { collect } from '../concurrency.js';
import type { Drop } from '../drop.js';
import { FORMAT, type Formatted } from '../format.js';
import type { PassRequest, Resend } from '../pass.js';
import { STATE_FOLDERS } from '../settings.js';
import type { Outcome } from './outcome.js';

/** How a resend ended. It stands in for a receipt, since the drop's own must stay as it is. */
export interface ResendResult extends Pick<Outcome, 'rejected' | 'deliveries' | 'rejectFiles'> {
  finishedAt: string;
  /** The published records that the deployed feed gave again. It rejects or skips the others. */
  resent: number;
  skipped: number;
  /** Why nothing was sent. */
  refusal?: Issue;
}

interface StoredResend extends Formatted, Resend {
  /** Tells whoever took the number from a rival for it. */
  token?: string;
  result?: ResendResult;
}

function resendKey(dropId: string, number: number): string {
  return `${STATE_FOLDERS.resends}${dropId}/${number}.json`;
}

/** Takes the drop's next resend number, which no rival can get too. Gives the message for the intake queue. */
export async function startResend(
  state: Bucket,
  drop: Drop,
  subscriptions?: string[],
): Promise<PassRequest & { resend: Resend }> {
  const token = randomBytes(8).toString('hex');
  const earlier = await collect(state.list(`${STATE_FOLDERS.resends}${drop.id}/`));
  for (let number = earlier.length + 1; ; number++) {
    const resend = { number, subscriptions };
    const stands = await state.writeJsonOnce<StoredResend>(resendKey(drop.id, number), {
      format: FORMAT,
      ...resend,
      token,
    });
    // At revision 0, a deployment that knows nothing of resends finds the drop done, and sends nothing.
    if (stands.token === token) return { format: FORMAT, drop, revision: 0, whole: false, resend };
  }
}

/** Undefined until the resend has ended. */
export async function readResendResult(
  state: Bucket,
  dropId: string,
  number: number,
): Promise<ResendResult | undefined> {
  return (await state.readJson<StoredResend>(resendKey(dropId, number)))?.value.result;
}

export async function finishResend(
  state: Bucket,
  dropId: string,
  resend: Resend,
  { clean, rejected, skipped = 0, deliveries, rejectFiles }: Outcome,
  refusal?: Issue,
): Promise<ResendResult> {
  const finishedAt = new Date().toISOString();
  const result = { finishedAt, resent: clean, rejected, skipped, deliveries, rejectFiles, refusal };
  const stored: StoredResend = { format: FORMAT, ...resend, result };
  await state.write(resendKey(dropId, resend.number), `${JSON.stringify(stored)}\n`, 'application/json');
  return result;
}
