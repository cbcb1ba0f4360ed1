import { randomBytes } from 'node:crypto';
import type { Feed } from '../../shared/feed/feed.js';
import { feedForKey, isIgnored, noFeedMessage } from '../../shared/feed/feed-for-key.js';
import type { Bucket } from '../aws/bucket.js';
import { FORMAT } from '../format.js';
import type { Pass, PassPart, PassRequest } from '../pass.js';
import { writeManifest, type Manifest } from '../state/manifests.js';
import type { DropReceipt } from '../state/receipts.js';
import { PublishedBefore } from './published-before.js';
import { DropRefused } from './refusal.js';
import type { Intake } from './services.js';
import { storeParts } from './store-parts.js';

/** With no manifest to agree on, every event for a small drop must come to the same pass by itself. */
const INLINE_PASS_ID = '0-inline';

interface Job extends PassRequest {
  previous: DropReceipt | undefined;
  /** When to give up reading, in epoch milliseconds. */
  deadline: number;
}

/** Reads the drop to its last byte, and settles what is to be published. Publishes nothing itself. */
export async function planPass(intake: Intake, job: Job): Promise<Manifest> {
  const { drop, revision } = job;
  const key = drop.key.slice(intake.dropPrefix.length);
  const feed = isIgnored(intake.pipeline, key) ? undefined : feedForKey(intake.pipeline, key);
  const id = `${revision}-${randomBytes(6).toString('hex')}`;
  const blank: Pass = {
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
      throw new DropRefused('no_feed', noFeedMessage(intake.pipeline, key));
    }
    const lookups = await intake.lookups.pin(feed);
    const { parts, continues } = await cut(intake.state, blank, feed, job);
    const pass = { ...blank, lookups, partCount: parts.length, continues };
    const needsNoManifest = revision === 0 && parts.every((part) => part.bytes !== undefined);
    if (needsNoManifest) return { format: FORMAT, run: { ...pass, id: INLINE_PASS_ID }, parts };
    return await writeManifest(intake.state, { format: FORMAT, run: pass, parts });
  } catch (error) {
    if (!(error instanceof DropRefused)) throw error;
    // A refusal goes through the manifest too, or its receipt could deny what a rival is publishing.
    return writeManifest(intake.state, { format: FORMAT, run: blank, parts: [], refusal: error.issue });
  }
}

/** On a replay, the parts say which records to skip, and the pass continues the one before. */
async function cut(
  state: Bucket,
  pass: Pass,
  feed: Feed,
  { previous, whole, deadline }: Job,
): Promise<{ parts: PassPart[]; continues: boolean }> {
  // After a pass that never finished, the receipt does not tell all that was published.
  const continues = previous?.revision === pass.revision - 1 && previous.clean > 0;
  const before = continues ? new PublishedBefore(state, previous) : undefined;
  try {
    const parts = await storeParts(state, { pass, feed, deadline, before });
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
