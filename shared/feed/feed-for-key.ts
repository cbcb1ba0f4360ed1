import picomatch from 'picomatch';
import type { Feed } from './feed.js';
import type { Pipeline } from './pipeline.js';

const matchers = new WeakMap<readonly string[], (keys: string[]) => boolean>();

/** The first feed that takes a key. */
export function feedForKey({ feeds }: Pipeline, key: string): Feed | undefined {
  return feeds.find((feed) => matches(feed.match, key));
}

/** Whether a key, without the drop prefix, is one that the pipeline passes over. */
export function isIgnored({ ignore }: Pick<Pipeline, 'ignore'>, key: string): boolean {
  return ignore.length > 0 && matches(ignore, key);
}

/** Whether to pass over a zip archive's member, by its own name or by the key that it would have beside the archive. */
export function isIgnoredMember({ ignore }: Pick<Pipeline, 'ignore'>, key: string, member: string): boolean {
  return ignore.length > 0 && matches(ignore, member, key.slice(0, key.lastIndexOf('/') + 1) + member);
}

/** Why a key is no feed's, and what would help. */
export function noFeedMessage(pipeline: Pipeline, key: string): string {
  const quoted = JSON.stringify(key);
  if (isIgnored(pipeline, key))
    return `The pipeline's \`ignore\` now matches the key ${quoted}. Dismiss the drop, or narrow \`ignore\` and replay it.`;
  const globs = pipeline.feeds.map(
    ({ name, match }) => `${match.map((glob) => JSON.stringify(glob)).join(', ')} (${name})`,
  );
  return (
    `No feed takes the key ${quoted}. The feeds match ${globs.join('; ')}. ` +
    "Add a feed or widen one's `match`, then replay the drop. If such keys are no drops, add them to the pipeline's `ignore`."
  );
}

/** One of the keys must match some glob, and none of them a glob that starts with `!`. */
function matches(globs: readonly string[], ...keys: string[]): boolean {
  let matcher = matchers.get(globs);
  if (!matcher) matchers.set(globs, (matcher = matcherFor(globs)));
  // Keys are not file paths: line breaks, and names such as `..`, are ordinary in them, but stop a glob's `*`.
  return matcher(
    keys.map((key) => key.replace(/[\n\r\u2028\u2029]/g, '_').replace(/(?<=^|\/)\.{1,2}(?=\/|$)/g, '_')),
  );
}

function matcherFor(globs: readonly string[]): (keys: string[]) => boolean {
  const isExclusion = (glob: string): boolean => /^!(?!\()/.test(glob);
  const wanted = globs.filter((glob) => !isExclusion(glob));
  const excluded = globs.filter(isExclusion).map((glob) => glob.slice(1));
  const options = { dot: true, windows: false };
  const isWanted = picomatch(wanted.length > 0 ? wanted : '**', options);
  const isExcluded = picomatch(excluded, options);
  return (keys) => keys.some((key) => isWanted(key)) && !keys.some((key) => isExcluded(key));
}
