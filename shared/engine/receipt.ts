import type { Tally } from './tally.js';

/** The account of one drop: `read` is `clean` plus `rejected`. */
export interface Receipt extends Tally {
  format: 1;
  source: string;
  /** Null where no feed takes the drop. */
  feed: string | null;
  /** Only the pipeline finds a `duplicate`, whose counts are all 0. */
  status: 'clean' | 'partial' | 'rejected' | 'duplicate';
  read: number;
  clean: number;
  rejected: number;
  /** Records sent, by subscription. */
  deliveries: Record<string, number>;
}

export function makeReceipt(
  parts: Pick<Receipt, 'source' | 'feed' | 'clean' | 'rejected' | 'deliveries'> & { tally: Tally },
): Receipt {
  const { source, feed, clean, rejected, deliveries, tally } = parts;
  const status = rejected === 0 ? 'clean' : clean === 0 ? 'rejected' : 'partial';
  return {
    format: 1,
    source,
    feed,
    status,
    read: clean + rejected,
    clean,
    rejected,
    deliveries,
    ...tally,
  };
}
