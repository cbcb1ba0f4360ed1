import { mapAhead } from '../../functions/concurrency.js';
import { identifyDrop, isDropKey, type Drop } from '../../functions/drop.js';
import { FORMAT } from '../../functions/format.js';
import type { PassRequest } from '../../functions/pass.js';
import { isTakenIn } from '../../functions/state/manifests.js';
import { counted, say } from '../terminal.js';
import { awaitPasses, requestPasses, type PassOptions } from './passes.js';
import { watchedPrefix } from './selection.js';
import { withTarget, type Target, type TargetOptions } from './target.js';

export type BackfillOptions = TargetOptions & PassOptions;

export function backfill(prefix: string, options: BackfillOptions): Promise<void> {
  return withTarget(options, async (target) => {
    const requests: PassRequest[] = [];
    let skipped = 0;

    // A generator, so that the pipeline gets to work while a long listing is still being read.
    async function* findRequests(): AsyncGenerator<PassRequest> {
      const keys = listDropKeys(target, watchedPrefix(target.deployment, prefix));
      for await (const drop of mapAhead(keys, (key) => pinIfNew(target, key))) {
        if (!drop) {
          skipped++;
          continue;
        }
        const request: PassRequest = { format: FORMAT, drop, revision: 0, whole: false };
        requests.push(request);
        yield request;
      }
    }

    await requestPasses(target, findRequests(), options);
    const verb = options.dryRun ? 'Would queue' : 'Queued';
    say(
      `${verb} ${counted(requests.length, 'drop')}; ${counted(skipped, 'drop')} done or under way already.`,
    );
    if (!(await awaitPasses(target.state, requests, options))) process.exitCode = 1;
  });
}

async function* listDropKeys({ drops, deployment }: Target, prefix: string): AsyncGenerator<string> {
  for await (const { key } of drops.list(prefix)) if (isDropKey(key, deployment.dropPrefix)) yield key;
}

/** A listing gives no version ids, so each object is asked for its own. */
async function pinIfNew({ drops, state }: Target, key: string): Promise<Drop | undefined> {
  const upload = await drops.head(key);
  const drop = upload && identifyDrop({ bucket: drops.name, key, ...upload });
  return drop && !(await isTakenIn(state, drop.id)) ? drop : undefined;
}
