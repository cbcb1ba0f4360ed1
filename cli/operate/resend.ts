import { collect, mapAhead } from '../../functions/concurrency.js';
import { sourceOf } from '../../functions/drop.js';
import type { PassRequest, Resend } from '../../functions/pass.js';
import type { DropReceipt } from '../../functions/state/receipts.js';
import { readRejects } from '../../functions/state/rejects.js';
import { readResendResult, startResend, type ResendResult } from '../../functions/state/resends.js';
import type { Deployment } from '../../infra/outputs.js';
import { print } from '../output.js';
import { RejectReport } from '../reject-report.js';
import { counted, grouped, say } from '../terminal.js';
import { warnIfNotDeployed } from './deployed-config.js';
import { awaitEndings, requestPasses, type Ending, type PassOptions } from './passes.js';
import { sayIfNothingMatches, watchedPrefix } from './prefix.js';
import { readActivity } from './queues.js';
import { listAllReceipts, receiptsUnder } from './receipts.js';
import { withTarget, type Target, type TargetOptions } from './target.js';
import { findUnfinished, type UnfinishedPass } from './unfinished.js';

/** How far S3's time of a receipt may lie before the time in it. */
const CLOCK_SLACK_MILLISECONDS = 60_000;

export interface ResendOptions extends TargetOptions, PassOptions {
  config: string;
  subscription?: string[];
  since?: Date;
}

type ResendRequest = PassRequest & { resend: Resend };

export function resend(prefix: string, options: ResendOptions): Promise<void> {
  return withTarget(options, async (target) => {
    const watched = watchedPrefix(target.deployment, prefix);
    const subscriptions = options.subscription && checkNames(target.deployment, options.subscription);
    warnIfNotDeployed(target.deployment, options.config, 'resend');

    const { finished, unfinished } = await findDrops(target, watched, options.since);
    if (finished.length + unfinished.length === 0 && (await sayIfNothingMatches(target, watched))) {
      process.exitCode = 1;
      return;
    }
    const receipts = finished.filter(({ clean, erasedAt }) => clean > 0 && !erasedAt);
    const erased = finished.filter(({ clean, erasedAt }) => clean > 0 && erasedAt).length;
    const duplicates = finished.filter(({ duplicateOf }) => duplicateOf).length;
    if (erased > 0) say(`Passed over ${counted(erased, 'erased drop')}.`);
    if (duplicates > 0)
      say(`Passed over ${counted(duplicates, 'duplicate')}: only the first upload has records.`);
    for (const { manifest, stuck } of unfinished) {
      const advice = stuck ? 'stuck. Replay it, and' : 'under way. When it has finished,';
      say(`${sourceOf(manifest.run.drop)}: it is ${advice} resend it to be sure of all its records.`);
    }
    if (unfinished.length > 0 || (receipts.length === 0 && erased > 0)) process.exitCode = 1;

    const records = counted(
      receipts.reduce((sum, { clean }) => sum + clean, 0),
      'published record',
    );
    const summary = `${records} of ${counted(receipts.length, 'drop')}.`;
    if (options.dryRun) {
      for (const { source } of receipts) await print(source);
      return say(`Would resend ${summary}`);
    }
    const requests = await collect(
      mapAhead(receipts, ({ drop }) => startResend(target.state, drop, subscriptions)),
    );
    await requestPasses(target, requests, options);
    say(`Resending ${summary}`);
    if (!(await awaitResends(target, requests, options))) process.exitCode = 1;
  });
}

function checkNames({ subscriptions }: Deployment, names: string[]): string[] {
  const known = Object.keys(subscriptions);
  const stranger = names.find((name) => !known.includes(name));
  if (stranger === undefined) return [...new Set(names)];
  throw new Error(
    `The deployed pipeline has no subscription named ${stranger}. Deploy it first, or give one of: ${known.join(', ')}.`,
  );
}

/** The drops under the prefix. Those that are finished come oldest first. */
async function findDrops(
  target: Target,
  prefix: string,
  since: Date | undefined,
): Promise<{ finished: DropReceipt[]; unfinished: UnfinishedPass[] }> {
  const from = since?.getTime() ?? -Infinity;
  const listed = await listAllReceipts(target.state);
  const unfinished = await findUnfinished(target.state, listed, await readActivity(target));
  const late = listed.filter(
    ({ lastModified }) => Date.parse(lastModified) >= from - CLOCK_SLACK_MILLISECONDS,
  );
  const finished = await collect(receiptsUnder(target, late, prefix));
  return {
    finished: finished
      .filter(({ finishedAt }) => Date.parse(finishedAt) >= from)
      .sort((one, other) => timesOf(one).localeCompare(timesOf(other))),
    unfinished: unfinished.filter(({ manifest }) => manifest.run.drop.key.startsWith(prefix)),
  };
}

function timesOf({ drop, finishedAt }: DropReceipt): string {
  return drop.lastModified + finishedAt;
}

/** Also shows the records that were once clean and that today's feed rejects: no other command does. */
async function awaitResends(
  { state }: Target,
  requests: ResendRequest[],
  options: PassOptions,
): Promise<boolean> {
  const rejectFiles: string[] = [];
  const allSent = await awaitEndings(requests, options, async ({ drop, resend }) => {
    const result = await readResendResult(state, drop.id, resend.number);
    if (!result) return undefined;
    if (!result.refusal) rejectFiles.push(...result.rejectFiles);
    return endingOf(sourceOf(drop), result);
  });
  const report = new RejectReport();
  for await (const reject of readRejects(state, { rejectFiles })) report.add(reject);
  report.finish();
  return allSent;
}

function endingOf(source: string, { resent, rejected, skipped, deliveries, refusal }: ResendResult): Ending {
  if (refusal) return { text: `${source}: nothing sent. ${refusal.message}`, ok: false };
  const shares = Object.entries(deliveries).map(([name, count]) => `${grouped(count)} to ${name}`);
  const figures = [
    shares.length > 0
      ? `${counted(resent, 'record')} resent (${shares.join(', ')})`
      : 'nothing sent, since no chosen subscription takes its feed',
    ...(rejected > 0 ? [`${grouped(rejected)} not sent, which the deployed feed rejects`] : []),
    ...(skipped > 0 ? [`${grouped(skipped)} not sent, which the deployed feed skips`] : []),
  ];
  return { text: `${source}: ${figures.join('; ')}`, ok: rejected === 0 };
}
