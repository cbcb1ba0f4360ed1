import { sourceOf } from '../../functions/drop.js';
import { FORMAT } from '../../functions/format.js';
import type { PassRequest } from '../../functions/pass.js';
import { havePartsExpired } from '../../functions/state/parts.js';
import { counted, printable, say } from '../terminal.js';
import { isConfigDeployed } from './deployed-config.js';
import { awaitPasses, requestPasses, type PassOptions } from './passes.js';
import { OWN_QUEUES, readOwnDepths, redrive, type OwnDepths } from './queues.js';
import { receiptsWithRejects, watchedPrefix } from './selection.js';
import { withTarget, type Target, type TargetOptions } from './target.js';
import { findUnfinished } from './unfinished.js';

export interface ReplayOptions extends TargetOptions, PassOptions {
  config: string;
  whole?: boolean;
}

interface ReplayPlan {
  /** To be sent to intake. */
  requests: PassRequest[];
  /** In flight, or about to be once their dead letters are back: only to be waited for. */
  underWay: PassRequest[];
  /** The sources of stuck drops whose parts are gone. */
  expired: string[];
}

export function replay(prefix: string, options: ReplayOptions): Promise<void> {
  return withTarget(options, async (target) => {
    const watched = watchedPrefix(target.deployment, prefix);
    if (isConfigDeployed(target.deployment, options.config) === false) {
      say(`${printable(options.config)} is not the deployed config. The replay uses the deployed one.`);
    }

    const depths = await readOwnDepths(target);
    const hasDeadLetters = OWN_QUEUES.some((name) => depths[name].deadLetters);
    // SQS redrives a whole queue or nothing, so a replay of some drops leaves the dead letters be.
    const redriving = hasDeadLetters && prefix === '';
    const { requests, underWay, expired } = await planReplay(target, watched, {
      depths,
      redriving,
      whole: options.whole ?? false,
    });

    if (redriving) await redriveAll(target, depths, options);
    else if (hasDeadLetters) say('There are dead letters too. Replay with no prefix to redrive them.');
    for (const source of expired) {
      say(`${source}: nothing sent. It is stuck, and its parts have expired. Use --whole to send all of it.`);
    }
    await requestPasses(target, requests, options);
    const others = underWay.length > 0 ? `; ${counted(underWay.length, 'more drop')} under way` : '';
    say(`${options.dryRun ? 'Would replay' : 'Replaying'} ${counted(requests.length, 'drop')}${others}.`);

    const allClean = await awaitPasses(target.state, [...requests, ...underWay], options);
    if (!allClean || expired.length > 0) process.exitCode = 1;
  });
}

async function planReplay(
  { state }: Target,
  prefix: string,
  { depths, redriving, whole }: { depths: OwnDepths; redriving: boolean; whole: boolean },
): Promise<ReplayPlan> {
  const plan: ReplayPlan = { requests: [], underWay: [], expired: [] };
  const unfinished = await findUnfinished(state, depths);
  for (const { manifest, stuck } of unfinished) {
    if (!manifest.run.drop.key.startsWith(prefix)) continue;
    const { drop, revision } = manifest.run;
    // Asked for the same revision, intake queues the manifest's parts again, and those done are skipped.
    const resume: PassRequest = { format: FORMAT, drop, revision, whole };
    const expired = stuck && (await havePartsExpired(state, manifest));
    if (expired && whole) plan.requests.push({ ...resume, revision: revision + 1 });
    else if (expired) plan.expired.push(sourceOf(drop));
    else if (stuck && !redriving) plan.requests.push(resume);
    else plan.underWay.push(resume);
  }

  const unfinishedIds = new Set(unfinished.map(({ manifest }) => manifest.run.drop.id));
  for await (const { drop, revision } of receiptsWithRejects(state, prefix)) {
    if (unfinishedIds.has(drop.id)) continue;
    plan.requests.push({ format: FORMAT, drop, revision: revision + 1, whole });
  }
  return plan;
}

async function redriveAll(
  { sqs, deployment }: Target,
  depths: OwnDepths,
  { dryRun }: PassOptions,
): Promise<void> {
  for (const name of OWN_QUEUES) {
    const { deadLetters } = depths[name];
    if (!deadLetters) continue;
    if (!dryRun) await redrive(sqs, deployment[name].deadLetterQueueUrl);
    const verb = dryRun ? 'Would redrive' : 'Redriving';
    say(`${verb} ${counted(deadLetters, 'dead letter')} to the ${name} queue.`);
  }
}
