import { collect, mapAhead } from '../../functions/concurrency.js';
import type { DropReceipt } from '../../functions/state/receipts.js';
import { print } from '../output.js';
import { counted, say } from '../terminal.js';
import { sayIfNothingMatches, watchedPrefix } from './prefix.js';
import { amendReceipt, receiptsOfRejecting } from './receipts.js';
import { withTarget, type TargetOptions } from './target.js';

export interface DismissOptions extends TargetOptions {
  dryRun?: boolean;
}

export function dismiss(prefix: string, options: DismissOptions): Promise<void> {
  return withTarget(options, async (target) => {
    const watched = watchedPrefix(target.deployment, prefix);
    const matched = await collect(receiptsOfRejecting(target.state, watched));
    if (matched.length === 0 && (await sayIfNothingMatches(target, watched))) {
      process.exitCode = 1;
      return;
    }

    const standing = matched.filter(hasUndismissedRejects);
    const dismissedAt = new Date().toISOString();
    const dismissed = mapAhead(standing, async ({ drop, source }) => {
      if (options.dryRun) return source;
      await amendReceipt(target.state, drop.id, (receipt) =>
        receipt && hasUndismissedRejects(receipt) ? { ...receipt, dismissedAt } : undefined,
      );
      return source;
    });
    for await (const source of dismissed) await print(source);
    const rejects = standing.reduce((sum, { rejected }) => sum + rejected, 0);
    const verb = options.dryRun ? 'Would dismiss' : 'Dismissed';
    say(`${verb} ${counted(rejects, 'reject')} of ${counted(standing.length, 'drop')}.`);
  });
}

function hasUndismissedRejects({ rejected, dismissedAt }: DropReceipt): boolean {
  return rejected > 0 && !dismissedAt;
}
