import { randomBytes } from 'node:crypto';
import type { Feed } from '../../shared/feed/feed.js';
import { feedForKey, isIgnored, noFeedMessage } from '../../shared/feed/feed-for-key.js';
import { wholeIssue } from '../../shared/issue.js';
import { FORMAT } from '../format.js';
import { INLINE_PASS_ID, isFirst, type Pass, type PassRequest } from '../pass.js';
import { callInSandbox, Death } from '../sandbox.js';
import { findOriginal } from '../state/contents.js';
import { writeManifest, type Manifest } from '../state/manifests.js';
import type { DropReceipt } from '../state/receipts.js';
import { cutForPass } from './cut.js';
import { DropRefused } from './refusal.js';
import type { Intake } from './services.js';

/** How long after its deadline a sandbox may take to give up by itself. */
const GRACE_MILLISECONDS = 20_000;

const DEATHS: Record<Death['cause'], string> = {
  time: 'could not be read within the time limit',
  memory: 'and its lookup tables need more than the memory',
};

export interface Job extends PassRequest {
  previous: DropReceipt | undefined;
  /** When to give up reading, in epoch milliseconds. */
  deadline: number;
}

/** Reads the drop to its last byte, and settles what is to be published. Publishes nothing itself. */
export async function planPass(intake: Intake, job: Job): Promise<Manifest> {
  const { state, pipeline } = intake;
  const { key, feed, blank } = startPass(intake, job);
  try {
    if (!feed) throw new DropRefused('no_feed', noFeedMessage(pipeline, key));
    const lookups = await intake.lookups.pin(feed);
    // Once a drop has published something, it is too late to find it a duplicate, or too bad to publish.
    const isNew = !job.resend && !job.previous?.clean;
    const hashes = isNew && feed.delivery.skipsDuplicates;
    const { parts, ...found } = await cutForPass(intake, { ...job, pass: blank, feed, hashes });
    const pass = { ...blank, ...found, lookups, partCount: parts.length };

    const duplicateOf = await findOriginal(state, pass, { claims: false });
    if (duplicateOf)
      return await writeManifest(state, { format: FORMAT, run: blank, parts: [], duplicateOf });

    const trial = isNew && feed.delivery.maxRejects !== undefined && { needsTrial: true as const };
    const manifest: Manifest = { format: FORMAT, run: pass, parts, ...trial };
    const needsNoManifest = isFirst(job) && parts.every(({ bytes }) => bytes !== undefined);
    if (needsNoManifest) return { ...manifest, run: { ...pass, id: INLINE_PASS_ID } };
    return await writeManifest(state, manifest);
  } catch (error) {
    if (!(error instanceof DropRefused)) throw error;
    // A refusal goes through the manifest too, or its receipt could deny what a rival is publishing.
    return writeManifest(state, { format: FORMAT, run: blank, parts: [], refusal: error.issue });
  }
}

/** The same in a second process, so that a drop which kills that is refused. */
export async function planInSandbox(intake: Intake, job: Job, bundleUrl: string): Promise<Manifest> {
  intake.lookups.forget();
  const limits = { firstStep: job.deadline - Date.now() + GRACE_MILLISECONDS };
  const planned = await callInSandbox<Job, Manifest>(bundleUrl, job, limits);
  if (!(planned instanceof Death)) return planned;
  const refusal = wholeIssue(
    'limit',
    `The drop ${DEATHS[planned.cause]} of the intake function. Give the function more memory, then replay the drop.`,
  );
  return writeManifest(intake.state, {
    format: FORMAT,
    run: startPass(intake, job).blank,
    parts: [],
    refusal,
  });
}

function startPass(
  { pipeline, dropPrefix }: Intake,
  { drop, revision, resend }: Job,
): { key: string; feed: Feed | undefined; blank: Pass } {
  const key = drop.key.slice(dropPrefix.length);
  const feed = isIgnored(pipeline, key) ? undefined : feedForKey(pipeline, key);
  const id = `${resend ? `resend-${resend.number}` : revision}-${randomBytes(6).toString('hex')}`;
  const nothing = { lookups: {}, partCount: 0, continues: false };
  return { key, feed, blank: { drop, revision, id, feed: feed?.name ?? null, ...nothing, resend } };
}
