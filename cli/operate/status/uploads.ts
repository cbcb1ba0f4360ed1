import { collect, mapAhead } from '../../../functions/concurrency.js';
import { isDropKey, sourceOf, type Drop } from '../../../functions/drop.js';
import { readReceipt, type DropReceipt } from '../../../functions/state/receipts.js';
import { print, printJson } from '../../output.js';
import { say } from '../../terminal.js';
import { isIgnoredKey, nothingMatches, watchedPrefix } from '../prefix.js';
import { readActivity, type Activity } from '../queues.js';
import { withTarget, type Target } from '../target.js';
import { findFirstPass } from '../unfinished.js';
import { listUploads } from '../versions.js';
import { dropsSection } from './drops-table.js';
import type { StatusOptions } from './status.js';

/** S3's event, and SQS's count of it, can each take about this long to show. */
const EVENT_LAG_MILLISECONDS = 60_000;

interface NoReceipt {
  status: 'ignored' | 'lookup_table' | 'in_flight' | 'stuck' | 'waiting' | 'not_taken_in';
  receipt: null;
  reason: string;
}

/** An item of `drops`, in what `status PREFIX --json` prints. */
type UploadStatus = Pick<Drop, 'key' | 'versionId'> & { source: string; uploadedAt: string } & (
    { status: DropReceipt['status']; receipt: DropReceipt } | NoReceipt
  );

/** Goes from the drop bucket to the receipts, so its cost does not grow with the number of other drops. */
export function statusOfUploads(prefix: string, options: StatusOptions): Promise<void> {
  return withTarget(options, async (target) => {
    const watched = watchedPrefix(target.deployment, prefix);
    const uploads = await collect(listUploads(target.drops, watched));
    const newest = uploads
      .sort((one, other) => Date.parse(other.lastModified) - Date.parse(one.lastModified))
      .slice(0, options.limit);
    let activity: Promise<Activity> | undefined;
    const drops = await collect(
      mapAhead(newest, (drop) => inspect(target, drop, () => (activity ??= readActivity(target)))),
    );

    if (options.json) await printJson({ pipeline: target.deployment.name, drops });
    else if (drops.length > 0)
      await print(
        dropsSection(
          'Uploads',
          'uploaded',
          drops.map((drop) => ({ ...drop, time: drop.uploadedAt })),
        ),
      );
    if (uploads.length > 0) return;
    say(
      `${nothingMatches(target.drops, watched)} An upload that was deleted, with no version kept, does not show.`,
    );
    process.exitCode = 1;
  });
}

async function inspect(target: Target, drop: Drop, activity: () => Promise<Activity>): Promise<UploadStatus> {
  const { key, versionId, lastModified } = drop;
  const receipt = await readReceipt(target.state, drop.id);
  const found = receipt ? { status: receipt.status, receipt } : await whyNoReceipt(target, drop, activity);
  return { key, source: sourceOf(drop), versionId, uploadedAt: lastModified, ...found };
}

async function whyNoReceipt(
  { deployment, state }: Target,
  { id, key, lastModified }: Drop,
  readActivity: () => Promise<Activity>,
): Promise<NoReceipt> {
  const because = (status: NoReceipt['status'], reason: string): NoReceipt => ({
    status,
    receipt: null,
    reason,
  });
  if (!isDropKey(key, deployment.dropPrefix)) return because('lookup_table', 'A lookup table is no drop.');
  if (isIgnoredKey(deployment, key)) return because('ignored', "The pipeline's `ignore` matches its key.");

  const activity = await readActivity();
  const pass = await findFirstPass(state, id, activity);
  if (pass) {
    const progress = `${pass.partsDone} of ${pass.manifest.run.partCount} parts are done.`;
    return pass.stuck
      ? because('stuck', `${progress} Run \`oneshape replay\`.`)
      : because('in_flight', progress);
  }
  if (activity.hasDeadLetters)
    return because(
      'waiting',
      'It may be among the dead letters. Run `oneshape replay`, and if it stays, `oneshape backfill`.',
    );
  if (activity.busy || Date.now() - Date.parse(lastModified) < EVENT_LAG_MILLISECONDS)
    return because('waiting', 'It may still be in a queue. If it stays, run `oneshape backfill`.');
  return because(
    'not_taken_in',
    'It is older than the pipeline, or its event was lost. Run `oneshape backfill`.',
  );
}
