import { createHash } from 'node:crypto';
import { isIgnoredMember } from '../../shared/feed/feed-for-key.js';
import type { Feed } from '../../shared/feed/feed.js';
import type { Frame } from '../../shared/reader/records/frame.js';
import type { DropSource } from '../../shared/reader/text/drop-source.js';
import type { Pass, PassPart } from '../pass.js';
import { needsNoMarker } from '../state/outcome.js';
import type { DropReceipt } from '../state/receipts.js';
import { checkDeadline, downloadDrop } from './download.js';
import { PublishedBefore } from './published-before.js';
import { DropRefused } from './refusal.js';
import type { Intake } from './services.js';
import { storeParts, type LeaveOut } from './store-parts.js';

const RECUT = "Today's feed cuts the records that were published differently";

interface Cutting {
  pass: Pass;
  feed: Feed;
  previous: DropReceipt | undefined;
  whole: boolean;
  deadline: number;
  /** Whether to work out the `contentHash`. */
  hashes: boolean;
}

type Cut = Pick<Pass, 'continues' | 'contentHash'> & { parts: PassPart[] };
type Store = (leaveOut?: LeaveOut) => Promise<PassPart[]>;

/** Cuts the drop into the parts of a first pass, a replay or a resend. */
export async function cutForPass(intake: Intake, cutting: Cutting): Promise<Cut> {
  const { state, pipeline, dropPrefix } = intake;
  const { pass, feed, deadline } = cutting;
  const hash = cutting.hashes ? createHash('sha256') : undefined;
  const source: DropSource = {
    ...downloadDrop(state.s3, pass.drop),
    ignores: (member) => isIgnoredMember(pipeline, pass.drop.key.slice(dropPrefix.length), member),
    onText(chunk) {
      // Much text may hold no record.
      checkDeadline(deadline);
      hash?.update(chunk);
    },
  };
  const store: Store = (leaveOut) => storeParts(state, source, { pass, feed, deadline, leaveOut });
  const cut = await (pass.resend ? cutPublished : cutUnpublished)(intake, cutting, store);
  return { ...cut, contentHash: hash?.digest('hex') };
}

/** On a replay, the parts leave out what was published, and the pass continues the one before. */
async function cutUnpublished(
  { state }: Intake,
  { pass, previous, whole }: Cutting,
  store: Store,
): Promise<Cut> {
  // After a pass that never finished, the receipt does not tell all that was published.
  const continues = previous?.revision === pass.revision - 1 && previous.clean > 0;
  if (!continues) return { parts: await store(), continues };

  const before = new PublishedBefore(state, previous);
  try {
    const parts = await store((frames) => before.flag(frames));
    if (await before.isSameCut()) return { parts, continues };
    if (whole) return { parts: parts.map((part) => ({ ...part, skip: undefined })), continues: false };
    throw new DropRefused(
      'recut',
      `${RECUT}, so they cannot be told from the rest. Run \`oneshape replay --whole\` to send every record of the drop.`,
    );
  } finally {
    await before.close();
  }
}

/** On a resend, the parts leave out all but what was published. */
async function cutPublished({ state }: Intake, { previous }: Cutting, store: Store): Promise<Cut> {
  if (!previous?.clean) return { parts: [], continues: false };

  const before = needsNoMarker(previous.run, previous) ? undefined : new PublishedBefore(state, previous);
  let count = 0;
  async function leaveOut(frames: readonly Frame[]): Promise<boolean[]> {
    count += frames.length;
    return before ? (await before.flag(frames)).map((isPublished) => !isPublished) : [];
  }
  try {
    const parts = await store(leaveOut);
    if (before ? await before.isSameCut() : count === previous.clean) return { parts, continues: false };
    throw new DropRefused(
      'recut',
      `${RECUT}, so they cannot be sent under the same ids. Upload the drop again to send its records as new ones.`,
    );
  } finally {
    await before?.close();
  }
}
