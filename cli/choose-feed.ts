import type { Feed } from '../shared/feed/feed.js';
import { feedForKey } from '../shared/feed/feed-for-key.js';
import type { Pipeline } from '../shared/feed/pipeline.js';
import { quote, quoteAll } from '../shared/json/raw.js';
import { suggest } from '../shared/option-checks.js';
import { keysFor } from './input-files.js';

/** The feed that `--feed` names, or else the only one, or else the one that `otherwise` finds. */
export function chooseFeed(
  { feeds }: Pipeline,
  name: string | undefined,
  otherwise?: () => Feed | undefined,
): Feed {
  const names = feeds.map((feed) => feed.name);
  const feed =
    name === undefined ? (feeds.length === 1 ? feeds[0] : otherwise?.()) : feeds[names.indexOf(name)];
  if (feed) return feed;
  throw new Error(
    name === undefined
      ? `The config has several feeds: ${quoteAll(names)}. Choose one with --feed.`
      : `The config has no feed ${quote(name)}. ${suggest(name, names)}`,
  );
}

/** The feed that would take a file, were it dropped under some ending of its path. */
export function feedForPath(pipeline: Pipeline, path: string): Feed | undefined {
  return keysFor(path)
    .map((key) => feedForKey(pipeline, key))
    .find(Boolean);
}
