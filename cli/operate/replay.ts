import { sourceOf } from '../../functions/drop.js';
import { FORMAT } from '../../functions/format.js';
import type { PassRequest } from '../../functions/pass.js';
import { havePartsExpired } from '../../functions/state/parts.js';
import type { DropReceipt } from '../../functions/state/receipts.js';
import { counted, say } from '../terminal.js';
import { warnIfNotDeployed } from './deployed-config.js';
import { awaitPasses, requestPasses, type PassOptions } from './passes.js';
import { isIgnoredKey, watchedPrefix } from './prefix.js';
import { activityOf, readOwnDepths, type Activity } from './queues.js';
import { listAllReceipts } from './receipts.js';
import { redriveAll } from './redrive.js';
import { RejectingDrops } from './rejecting-drops.js';
import { withTarget, type Target, type TargetOptions } from './target.js';
import { findUnfinished } from './unfinished.js';

export interface ReplayOptions extends TargetOptions, PassOptions {
  config: string;
  all?: boolean;
  whole?: boolean;
}

interface UnfinishedPlan {
  dropIds: Set<string>;
  /** Stuck, and to be read again from the start. */
  restarted: PassRequest[];
  /** Stuck. Their dead letters would finish them, and so would these requests. */
  stuck: PassRequest[];
  /** Only to be waited for. */
  inFlight: PassRequest[];
  /** The sources of stuck drops whose parts are gone. */
  expired: string[];
}

export function replay(prefix: string, options: ReplayOptions): Promise<void> {
  return withTarget(options, async (target) => {
    const { deployment, state } = target;
    const { whole = false, dryRun } = options;
    const deadline = Date.now() + options.wait * 1000;
    const watched = watchedPrefix(deployment, prefix);
    warnIfNotDeployed(deployment, options.config, 'replay');

    const depths = await readOwnDepths(target);
    const activity = activityOf(depths);
    const unfinished = await planUnfinished(target, watched, activity, whole);
    const rejecting = new RejectingDrops(target, watched, options.all);
    const receipts: DropReceipt[] = [];
    for await (const receipt of rejecting) {
      if (isIgnoredKey(deployment, receipt.drop.key)) say(`${receipt.source}: nothing sent. It is ignored.`);
      else if (!unfinished.dropIds.has(receipt.drop.id)) receipts.push(receipt);
    }
    await rejecting.explain();

    // SQS redrives a whole queue or nothing, so a replay of some drops leaves the dead letters be.
    const redrives = activity.hasDeadLetters && prefix === '';
    const redriven = redrives && (await redriveAll(target, depths, { ...options, deadline }));
    if (activity.hasDeadLetters && !redrives)
      say('There are dead letters too. Replay with no prefix to redrive them.');
    for (const source of unfinished.expired) {
      say(`${source}: nothing sent. It is stuck, and its parts have expired. Use --whole to send all of it.`);
    }

    const requests = [
      ...unfinished.restarted,
      ...(redriven ? [] : unfinished.stuck),
      ...receipts.map(({ drop, revision }): PassRequest => ({
        format: FORMAT,
        drop,
        revision: revision + 1,
        whole,
      })),
    ];
    const underWay = [...unfinished.inFlight, ...(redriven ? unfinished.stuck : [])];
    await requestPasses(target, requests, options);
    const others = underWay.length > 0 ? `; ${counted(underWay.length, 'more drop')} under way` : '';
    say(`${dryRun ? 'Would replay' : 'Replaying'} ${counted(requests.length, 'drop')}${others}.`);
    if (dryRun && receipts.length > 0)
      await (await import('./forecast.js')).sayForecast(target, receipts, options);

    const allClean = await awaitPasses(state, [...requests, ...underWay], options);
    if (!allClean || unfinished.expired.length > 0 || (redrives && !redriven)) process.exitCode = 1;
  });
}

async function planUnfinished(
  { state }: Target,
  prefix: string,
  activity: Activity,
  whole: boolean,
): Promise<UnfinishedPlan> {
  const plan: UnfinishedPlan = { dropIds: new Set(), restarted: [], stuck: [], inFlight: [], expired: [] };
  for (const { manifest, stuck } of await findUnfinished(state, await listAllReceipts(state), activity)) {
    const { drop, revision } = manifest.run;
    if (!drop.key.startsWith(prefix)) continue;
    plan.dropIds.add(drop.id);
    // Asked for the same revision, intake queues the manifest's parts again, and those done are skipped.
    const resume: PassRequest = { format: FORMAT, drop, revision, whole };
    const expired = stuck && (await havePartsExpired(state, manifest));
    if (expired && whole) plan.restarted.push({ ...resume, revision: revision + 1 });
    else if (expired) plan.expired.push(sourceOf(drop));
    else plan[stuck ? 'stuck' : 'inFlight'].push(resume);
  }
  return plan;
}
