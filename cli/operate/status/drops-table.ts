import { sourceOf } from '../../../functions/drop.js';
import type { DropReceipt } from '../../../functions/state/receipts.js';
import { section, toSeconds, type Row } from './table.js';

type DropRow = { time: string; source: string } & (
  { receipt: DropReceipt } | { receipt: null; status: string; reason: string }
);

/** A table of drops. It has a column of skipped records only if some drop has any. */
export function dropsSection(title: string, timeHeading: string, drops: DropRow[]): string {
  const skips = drops.some(({ receipt }) => receipt?.skipped);
  const counts = skips ? (['clean', 'rejected', 'skipped'] as const) : (['clean', 'rejected'] as const);
  const rows = drops.map((drop): Row => [
    toSeconds(drop.time),
    drop.receipt ? statusText(drop.receipt) : drop.status.replaceAll('_', ' '),
    ...counts.map((count) => (drop.receipt ? (drop.receipt[count] ?? 0) : '')),
    drop.source,
    drop.receipt ? noteOn(drop.receipt) : drop.reason,
  ]);
  return section(title, [timeHeading, 'status', ...counts, 'source', ''], rows);
}

function statusText({ status, dismissedAt, erasedAt }: DropReceipt): string {
  return status + (erasedAt ? ', erased' : dismissedAt ? ', dismissed' : '');
}

function noteOn({ duplicateOf }: DropReceipt): string {
  return duplicateOf ? `The same as ${sourceOf(duplicateOf)}` : '';
}
