import { collect, mapAhead } from '../../../functions/concurrency.js';
import { sourceOf } from '../../../functions/drop.js';
import { readReceipt } from '../../../functions/state/receipts.js';
import { print } from '../../output.js';
import { counted, say } from '../../terminal.js';
import { poll } from '../poll.js';
import { sayIfNothingMatches, watchedPrefix } from '../prefix.js';
import { readActivity, type Activity } from '../queues.js';
import { withTarget, type Target, type TargetOptions } from '../target.js';
import { eraseReceipt } from './erased-receipt.js';
import { StoredContents } from './stored.js';
import { surveyDrops, type KnownDrop } from './survey.js';

/** How long to wait for a busy pipeline to fall quiet. */
const PATIENCE_MILLISECONDS = 10_000;
/** No invocation lasts longer, so one that began before an erasure can store nothing after this. */
const INVOCATION_MINUTES = 15;
/** An upload that has left no trace for this long is taken not to be in a queue. */
const QUEUED_MINUTES = 120;

export interface EraseOptions extends TargetOptions {
  yes?: boolean;
  dryRun?: boolean;
}

interface Erasure {
  drop: KnownDrop;
  /** How many objects were deleted. Undefined if the drop was left alone. */
  objects?: number;
  /** Why the state bucket holds some of it still, or may come to. */
  unsure?: string;
}

export async function erase(prefix: string, options: EraseOptions): Promise<void> {
  const { yes, dryRun = false } = options;
  if (!yes && !dryRun)
    throw new Error('Erasing cannot be undone. See what it would delete with --dry-run, and then add --yes.');

  await withTarget(options, async (target) => {
    const watched = watchedPrefix(target.deployment, prefix);
    const activity = await awaitQuiet(target, dryRun ? 0 : PATIENCE_MILLISECONDS);
    const drops = await surveyDrops(target, watched, activity);
    if (drops.length === 0 && (await sayIfNothingMatches(target, watched))) {
      process.exitCode = 1;
      return;
    }

    const stored = await StoredContents.open(target.state, Object.keys(target.deployment.subscriptions));
    // A survey of many drops takes minutes, in which work may have come.
    const now = { ...(await readActivity(target)), dryRun };
    const erasures = await collect(mapAhead(drops, (drop) => eraseDrop(target, stored, drop, now)));
    await report(erasures, dryRun);
    if (!dryRun && erasures.some(({ unsure }) => unsure)) process.exitCode = 1;
  });
}

async function awaitQuiet(target: Target, milliseconds: number): Promise<Activity> {
  const quiet = await poll(Date.now() + milliseconds, async () => {
    const activity = await readActivity(target);
    return activity.busy ? undefined : activity;
  });
  return quiet ?? readActivity(target);
}

async function eraseDrop(
  { state }: Target,
  stored: StoredContents,
  drop: KnownDrop,
  { busy, hasDeadLetters, dryRun }: Activity & { dryRun: boolean },
): Promise<Erasure> {
  const { id, unfinished, uploadedAt } = drop;
  // Erasing it now would cost its subscribers the records that are not sent yet.
  const underWay = { drop, unsure: 'not erased. It is under way. Erase it again when it has finished.' };
  if (unfinished && !unfinished.stuck) return underWay;

  // It may have finished since the receipts were listed.
  const receipt = drop.receipt ?? (await readReceipt(state, id));
  // The receipt goes first: it stops every later pass, and leads a second try to what this one leaves.
  if (!dryRun && (receipt || unfinished)) await eraseReceipt(state, id, unfinished?.manifest.run);
  const versions = await stored.find(id);

  let unsure: string | undefined;
  if (receipt || unfinished) {
    const written = versions.filter(({ IsLatest }) => IsLatest).map(({ LastModified }) => LastModified);
    if (busy && [receipt?.finishedAt, receipt?.erasedAt, ...written].some(isWithin(INVOCATION_MINUTES)))
      unsure = `a function may still be at work on it. To be sure, erase it again in ${INVOCATION_MINUTES} minutes.`;
  } else {
    if (busy && (versions.length > 0 || isWithin(QUEUED_MINUTES)(uploadedAt))) return underWay;
    if (hasDeadLetters)
      unsure =
        'it has no receipt, and may be among the dead letters. Run `oneshape replay`, and erase it again.';
    if (versions.length === 0) return { drop, unsure };
  }
  if (!dryRun) await stored.delete(versions);
  return { drop, objects: versions.length, unsure };
}

function isWithin(minutes: number): (time: string | Date | undefined) => boolean {
  return (time) => time !== undefined && Date.now() - new Date(time).getTime() < minutes * 60_000;
}

async function report(erasures: Erasure[], dryRun: boolean): Promise<void> {
  const erased = erasures.filter(({ objects }) => objects !== undefined);
  const ids = new Set(erased.map(({ drop }) => drop.id));
  for (const { drop } of erased) await print(drop.source);
  for (const { drop, objects, unsure } of erasures) {
    const original = drop.receipt?.duplicateOf;
    if (unsure) say(`${drop.source}: ${unsure}`);
    if (drop.unfinished && objects !== undefined)
      say(`${drop.source}: it is stuck. Once it is erased, the rest of its records are never sent.`);
    if (original && !ids.has(original.id))
      say(`${drop.source}: ${sourceOf(original)} had the same text, and is not under this prefix.`);
  }
  const objects = counted(
    erased.reduce((sum, { objects = 0 }) => sum + objects, 0),
    'stored object',
  );
  say(`${dryRun ? 'Would erase' : 'Erased'} ${counted(erased.length, 'drop')}, with ${objects}.`);
  if (erased.length > 0) say('The uploads in the drop bucket, and messages in queues, are not touched.');
}
