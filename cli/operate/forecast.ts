import { LOOKUP_FOLDER } from '../../functions/drop.js';
import { downloadDrop } from '../../functions/intake/download.js';
import { PublishedBefore } from '../../functions/intake/published-before.js';
import { DropRefused } from '../../functions/intake/refusal.js';
import type { DropReceipt } from '../../functions/state/receipts.js';
import { loadConfig } from '../../infra/config-loader.js';
import { Conversion } from '../../shared/engine/conversion.js';
import { LookupError, parseLookupTable, type LookupTable } from '../../shared/engine/lookup-table.js';
import { messageOf } from '../../shared/errors.js';
import { tooManyRejects } from '../../shared/feed/delivery-options.js';
import { feedForKey, isIgnored, isIgnoredMember } from '../../shared/feed/feed-for-key.js';
import type { Feed } from '../../shared/feed/feed.js';
import type { Pipeline } from '../../shared/feed/pipeline.js';
import { framesOf } from '../run/spool.js';
import { counted, grouped, printable, say } from '../terminal.js';
import { isRefusal, type Target } from './target.js';

/** What a replay would make of a drop's records that are not published yet. */
interface Counts {
  clean: number;
  rejected: number;
}

/**
 * Says how many of these drops' rejects the local config would mend. A stored reject may be cut short,
 * and lacks its envelope, so each drop is read again, as a replay would read it. Nothing is written.
 */
export async function sayForecast(
  target: Target,
  receipts: readonly DropReceipt[],
  { config, whole = false }: { config: string; whole?: boolean },
): Promise<void> {
  let pipeline: Pipeline;
  try {
    ({ pipeline } = loadConfig(config));
  } catch (error) {
    return say(printable(`Cannot tell how many rejects would be mended. ${messageOf(error)}`));
  }

  const rehearsal = new Rehearsal(target, pipeline, whole);
  const total = { before: 0, mended: 0, clean: 0, left: 0 };
  for (const receipt of receipts) {
    const counts = await rehearsal.convert(receipt).catch((error: unknown) => {
      const issue = error instanceof DropRefused || error instanceof LookupError ? error.issue : undefined;
      if (!issue && !isRefusal(error)) throw error;
      const why = issue ? `nothing would be sent. ${issue.message}` : `not tried. ${messageOf(error)}`;
      say(printable(`${receipt.source}: ${why}`));
      return undefined;
    });
    total.before += receipt.rejected;
    total.left += counts?.rejected ?? receipt.rejected;
    if (!counts) continue;
    total.clean += counts.clean;
    // A drop that was refused whole has one reject, which is mended once any of its records is clean.
    const wasRefused = receipt.run.partCount === 0 && counts.clean > 0;
    total.mended += wasRefused ? receipt.rejected : Math.max(receipt.rejected - counts.rejected, 0);
  }
  say(
    `${printable(config)} would mend ${grouped(total.mended)} of ${counted(total.before, 'reject')}: ` +
      `${counted(total.clean, 'record')} to publish, ${counted(total.left, 'reject')} left.`,
  );
}

class Rehearsal {
  private readonly tables = new Map<string, LookupTable>();

  constructor(
    private readonly target: Target,
    private readonly pipeline: Pipeline,
    private readonly whole: boolean,
  ) {}

  /** Throws `DropRefused` or `LookupError` where a replay would send nothing. */
  async convert(receipt: DropReceipt): Promise<Counts> {
    const { target, pipeline } = this;
    const key = receipt.drop.key.slice(target.deployment.dropPrefix.length);
    const feed = isIgnored(pipeline, key) ? undefined : feedForKey(pipeline, key);
    if (!feed) throw new DropRefused('no_feed', 'No feed takes its key.');
    const lookups = await this.lookupsOf(feed);
    const conversion = new Conversion(feed, { source: receipt.source, key, lookups });

    const ignores = (member: string): boolean => isIgnoredMember(pipeline, key, member);
    const source = { ...downloadDrop(target.drops.s3, receipt.drop), ignores };

    const counts = { clean: 0, rejected: 0 };
    const before = receipt.clean > 0 ? new PublishedBefore(target.state, receipt) : undefined;
    try {
      for await (const frames of framesOf(source, feed)) {
        if (!Array.isArray(frames)) throw new DropRefused(frames.issue.code, frames.issue.message);
        const isPublished = await before?.flag(frames);
        for (const [index, frame] of frames.entries()) {
          const outcome = isPublished?.[index] ? undefined : conversion.convertRecord(frame);
          if (outcome) counts[outcome.ok && this.canRoute(feed, outcome.record) ? 'clean' : 'rejected']++;
        }
      }
      if (before && !(await before.isSameCut())) {
        if (this.whole) return await this.convert({ ...receipt, clean: 0 });
        throw new DropRefused('recut', 'The feed cuts the published records differently. It needs --whole.');
      }
    } finally {
      await before?.close();
    }
    // Once a drop has published something, it is too late to hold it back.
    const excess = !before && tooManyRejects(feed.delivery, counts.rejected, counts.clean + counts.rejected);
    if (excess) throw new DropRefused(excess.code, excess.message);
    return counts;
  }

  /** A record is rejected if a subscription's `where` throws on it, or gives a promise. */
  private canRoute(feed: Feed, record: unknown): boolean {
    return Object.values(this.pipeline.subscriptions).every(({ feeds, where }) => {
      try {
        const answer: unknown = feeds.includes(feed) && where?.(record);
        if (answer instanceof Promise) answer.catch(() => {});
        return !(answer instanceof Promise);
      } catch {
        return false;
      }
    });
  }

  /** Those in the drop bucket, which are the ones that a replay would use. */
  private async lookupsOf(feed: Feed): Promise<ReadonlyMap<string, LookupTable>> {
    const { drops, deployment } = this.target;
    for (const file of feed.lookups.filter((file) => !this.tables.has(file))) {
      const key = deployment.dropPrefix + LOOKUP_FOLDER + file;
      const found = await drops.read(key);
      if (!found) throw new LookupError(file, `is missing. Upload it to ${drops.uriOf(key)}.`);
      this.tables.set(file, parseLookupTable(file, found.bytes));
    }
    return this.tables;
  }
}
