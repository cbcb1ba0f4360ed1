import { statusOf } from '../../functions/aws/s3-replies.js';
import { mapAhead } from '../../functions/concurrency.js';
import { identifyDrop, isDropKey, sourceOf, type Drop } from '../../functions/drop.js';
import { FORMAT } from '../../functions/format.js';
import type { PassRequest } from '../../functions/pass.js';
import { isTakenIn } from '../../functions/state/manifests.js';
import { counted, printable, say } from '../terminal.js';
import { awaitPasses, requestPasses, type PassOptions } from './passes.js';
import { isIgnoredKey, sayIfNothingMatches, watchedPrefix } from './prefix.js';
import { isRefusal, withTarget, type Target, type TargetOptions } from './target.js';

export type BackfillOptions = TargetOptions & PassOptions;

type Skipped = 'done' | 'ignored' | 'unreadable' | 'deleted';

export function backfill(prefix: string, options: BackfillOptions): Promise<void> {
  return withTarget(options, async (target) => {
    const watched = watchedPrefix(target.deployment, prefix);
    const requests: PassRequest[] = [];
    const skipped: Record<Skipped, number> = { done: 0, ignored: 0, unreadable: 0, deleted: 0 };

    // A generator, so that the pipeline gets to work while a long listing is still being read.
    async function* findRequests(): AsyncGenerator<PassRequest> {
      for await (const drop of mapAhead(listDropKeys(target, watched), (key) => pinIfNew(target, key))) {
        if (typeof drop === 'string') {
          skipped[drop]++;
          continue;
        }
        const request: PassRequest = { format: FORMAT, drop, revision: 0, whole: false };
        requests.push(request);
        yield request;
      }
    }

    await requestPasses(target, findRequests(), options);
    if (requests.length + skipped.done === 0) await sayIfNothingMatches(target, watched);
    const figures = [
      `${options.dryRun ? 'Would queue' : 'Queued'} ${counted(requests.length, 'drop')}`,
      `${counted(skipped.done, 'drop')} done or under way already`,
      ...(['ignored', 'unreadable', 'deleted'] as const)
        .filter((why) => skipped[why] > 0)
        .map((why) => `${counted(skipped[why], 'object')} ${why}`),
    ];
    say(`${figures.join('; ')}.`);
    if (!(await awaitPasses(target.state, requests, options)) || skipped.unreadable > 0) process.exitCode = 1;
  });
}

async function* listDropKeys({ drops, deployment }: Target, prefix: string): AsyncGenerator<string> {
  for await (const { key } of drops.list(prefix)) if (isDropKey(key, deployment.dropPrefix)) yield key;
}

/** A listing gives no version ids, so each object is asked for its own. */
async function pinIfNew({ deployment, drops, state }: Target, key: string): Promise<Drop | Skipped> {
  if (isIgnoredKey(deployment, key)) return 'ignored';
  let upload;
  try {
    upload = await drops.head(key);
  } catch (error) {
    if (!isRefusal(error)) throw error;
    const source = sourceOf({ bucket: drops.name, key });
    say(
      printable(`${source} cannot be read (status ${statusOf(error)}). Check its owner and its encryption.`),
    );
    return 'unreadable';
  }
  if (!upload) return 'deleted';
  const drop = identifyDrop({ bucket: drops.name, key, ...upload });
  return (await isTakenIn(state, drop.id)) ? 'done' : drop;
}
