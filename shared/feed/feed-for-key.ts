import picomatch from 'picomatch';
import type { Feed } from './feed.js';
import type { Pipeline } from './pipeline.js';

const matchers = new WeakMap<Feed, (key: string) => boolean>();

/** The first feed that takes a key. */
export function feedForKey({ feeds }: Pipeline, key: string): Feed | undefined {
  return feeds.find((feed) => {
    let matches = matchers.get(feed);
    if (!matches) matchers.set(feed, (matches = matcherFor(feed.match)));
    return matches(key);
  });
}

/** A key must match some glob, and none of those that start with `!`. */
function matcherFor(globs: readonly string[]): (key: string) => boolean {
  const isExclusion = (glob: string): boolean => /^!(?!\()/.test(glob);
  const wanted = globs.filter((glob) => !isExclusion(glob));
  const ignore = globs.filter(isExclusion).map((glob) => glob.slice(1));
  const matches = picomatch(wanted.length > 0 ? wanted : '**', { dot: true, windows: false, ignore });
  // Keys are not file paths: line breaks, and names such as `..`, are ordinary in them, but stop a glob's `*`.
  return (key) => matches(key.replace(/[\n\r\u2028\u2029]/g, '_').replace(/(?<=^|\/)\.{1,2}(?=\/|$)/g, '_'));
}
