import type { Bucket } from '../aws/bucket.js';
import type { Drop } from '../drop.js';
import { FORMAT, type Formatted } from '../format.js';
import type { Pass } from '../pass.js';
import { STATE_FOLDERS } from '../settings.js';

/** Names the one drop of a feed that may publish some contents. It is written once, and never given up. */
interface Claim extends Formatted {
  drop: Drop;
}

/**
 * The drop of which this pass's is a duplicate, if any. With `claims`, one that is no duplicate becomes
 * the original. That is left until it has something to publish, so one that is rejected whole never does.
 */
export async function findOriginal(
  state: Bucket,
  { drop, feed, contentHash }: Pass,
  { claims }: { claims: boolean },
): Promise<Drop | undefined> {
  if (!contentHash) return undefined;
  const key = `${STATE_FOLDERS.contents}${feed}/${contentHash}.json`;
  let claim = (await state.readJson<Claim>(key))?.value;
  if (claims) claim ??= await state.writeJsonOnce<Claim>(key, { format: FORMAT, drop });
  return claim?.drop.id === drop.id ? undefined : claim?.drop;
}
