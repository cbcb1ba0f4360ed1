import { Bucket } from '../../functions/aws/bucket.js';
import { STATE_FOLDERS } from '../../functions/settings.js';
import type { DropReceipt } from '../../functions/state/receipts.js';
import { readRejects } from '../../functions/state/rejects.js';
import { messageOf } from '../../shared/errors.js';
import { RejectReport } from '../reject-report.js';
import { grouped, paint, printable, say } from '../terminal.js';
import type { ObservedRequest } from '../local/requests.js';
import type { LocalStack } from '../local/stack.js';

const STATUS_COLOURS = { clean: 'green', partial: 'yellow', rejected: 'red', duplicate: 'dim' } as const;

/** Shows each receipt, with its rejects, as it is written. */
export class ReceiptLog {
  private state: Bucket | undefined;
  private shown = Promise.resolve();

  follow({ s3, deployment }: LocalStack): void {
    this.state = new Bucket(s3, deployment.stateBucket);
  }

  notice(request: ObservedRequest): void {
    const { state } = this;
    if (request.service !== 's3' || request.operation !== 'PutObject' || request.status !== 200) return;
    if (request.bucket !== state?.name || !request.key.startsWith(STATE_FOLDERS.receipts)) return;
    this.shown = this.shown
      .then(() => show(state, request.key))
      .catch((error) => say(`Could not read a receipt: ${printable(messageOf(error))}`));
  }

  /** Waits until every receipt so far has been shown. */
  flush(): Promise<void> {
    return this.shown;
  }
}

async function show(state: Bucket, key: string): Promise<void> {
  const receipt = (await state.readJson<DropReceipt>(key))!.value;
  if (!receipt.dismissedAt) await showRejects(state, [receipt]);
  say(receiptLine(receipt));
}

export async function showRejects(state: Bucket, receipts: DropReceipt[]): Promise<void> {
  const report = new RejectReport();
  for (const receipt of receipts) for await (const reject of readRejects(state, receipt)) report.add(reject);
  report.finish();
}

export function receiptLine(receipt: DropReceipt): string {
  const { status, drop, revision, duplicateOf, dismissedAt, erasedAt } = receipt;
  const note = erasedAt ? ' (erased)' : dismissedAt ? ' (dismissed)' : revision > 0 ? ' (replayed)' : '';
  const outcome = duplicateOf ? `the same as ${printable(duplicateOf.key)}` : countsText(receipt);
  return `${paint(STATUS_COLOURS[status], status.padEnd(8))} ${printable(drop.key)}${note}: ${outcome}`;
}

export function countsText({
  clean,
  rejected,
  skipped,
}: Pick<DropReceipt, 'clean' | 'rejected' | 'skipped'>): string {
  const [read, good, bad] = [clean + rejected, clean, rejected].map(grouped);
  return `${read} read, ${good} clean, ${bad} rejected${skipped ? `, ${grouped(skipped)} skipped` : ''}`;
}
