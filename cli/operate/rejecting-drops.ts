import type { DropReceipt } from '../../functions/state/receipts.js';
import { counted, say } from '../terminal.js';
import { isIgnoredKey, sayIfNothingMatches } from './prefix.js';
import { receiptsOfRejecting } from './receipts.js';
import type { Target } from './target.js';

/** Finds the drops whose rejects stand. With `all`, those that were dismissed or are now ignored count too. */
export class RejectingDrops {
  private matched = 0;
  private passedOver = 0;

  constructor(
    private readonly target: Target,
    private readonly prefix: string,
    private readonly all = false,
  ) {}

  async *[Symbol.asyncIterator](): AsyncGenerator<DropReceipt> {
    for await (const receipt of receiptsOfRejecting(this.target.state, this.prefix)) {
      this.matched++;
      if (receipt.rejected === 0 || receipt.erasedAt) continue;
      if (this.all || this.stands(receipt)) yield receipt;
      else this.passedOver++;
    }
  }

  /** Afterwards: says what was left out, or that the prefix matches nothing. */
  async explain(): Promise<void> {
    const { target, prefix, matched, passedOver } = this;
    if (passedOver > 0)
      say(`Passed over ${counted(passedOver, 'dismissed or ignored drop')}. Add --all to include them.`);
    if (matched === 0 && prefix !== target.deployment.dropPrefix) await sayIfNothingMatches(target, prefix);
  }

  private stands({ dismissedAt, drop }: DropReceipt): boolean {
    return !dismissedAt && !isIgnoredKey(this.target.deployment, drop.key);
  }
}
