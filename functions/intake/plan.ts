import { randomBytes } from 'node:crypto';
import type { Feed } from '../../shared/feed/feed.js';
import { feedForKey } from '../../shared/feed/routing.js';
import type { Bucket } from '../aws/bucket.js';
import { FORMAT } from '../format.js';
import type { Run, RunPart, RunRequest } from '../run.js';
import { writeManifest, type Manifest } from '../state/manifests.js';
import type { DropReceipt } from '../state/receipts.js';
import { PublishedBefore } from './published-before.js';
import { DropRefused } from './refusal.js';
import type { Intake } from './services.js';
import { storeParts } from './store-parts.js';

/** With no manifest to agree on, every event for a small drop must come to the same run by itself. */
const INLINE_RUN_ID = '0-inline';

interface Job extends RunRequest {
  previous: DropReceipt | undefined;
  /** When to give up reading, in epoch milliseconds. */
  deadline: number;
}

/** Reads the drop to its last byte, and settles what is to be published. Publishes nothing itself. */
export async function planRun(intake: Intake, job: Job): Promise<Manifest> {
  const { drop, revision } = job;
  const key = drop.key.slice(intake.dropPrefix.length);
  const feed = feedForKey(intake.pipeline, key);
  const id = `${revision}-${randomBytes(6).toString('hex')}`;
  const blank: Run = {
    drop,
    revision,
    id,
    feed: feed?.name ?? null,
    lookups: {},
    partCount: 0,
    continues: false,
  };
  try {
    if (!feed) {
      throw new DropRefused(
        'no_feed',
        `No feed takes the key ${JSON.stringify(key)}. Add a feed or widen one's \`match\`, then replay the drop.`,
      );
    }
    const lookups = await intake.lookups.pin(feed);
    const { parts, continues } = await cut(intake.state, blank, feed, job);
    const run = { ...blank, lookups, partCount: parts.length, continues };
    const needsNoManifest = revision === 0 && parts.every((part) => part.bytes !== undefined);
    if (needsNoManifest) return { format: FORMAT, run: { ...run, id: INLINE_RUN_ID }, parts };
    return await writeManifest(intake.state, { format: FORMAT, run, parts });
  } catch (error) {
    if (!(error instanceof DropRefused)) throw error;
    // A refusal goes through the manifest too, or its receipt could deny what a rival is publishing.
    return writeManifest(intake.state, { format: FORMAT, run: blank, parts: [], refusal: error.issue });
  }
}

/** On a replay, the parts say which records to skip, and the run continues the one before. */
async function cut(
  state: Bucket,
  run: Run,
  feed: Feed,
  { previous, whole, deadline }: Job,
): Promise<{ parts: RunPart[]; continues: boolean }> {
  // After a run that never finished, the receipt does not tell all that was published.
  const continues = previous?.revision === run.revision - 1 && previous.clean > 0;
  const before = continues ? new PublishedBefore(state, previous) : undefined;
  try {
    const parts = await storeParts(state, { run, feed, deadline, before });
    if (!before || (await before.isSameCut())) return { parts, continues };
    if (whole) return { parts: parts.map((part) => ({ ...part, skip: undefined })), continues: false };
    throw new DropRefused(
      'recut',
      "Today's feed cuts the records that were published differently, so they cannot be told from the rest. " +
        'Run `oneshape replay --whole` to send every record of the drop.',
    );
  } finally {
    await before?.close();
  }
}
