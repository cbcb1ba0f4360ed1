import { feedForKey, isIgnored } from '../../shared/feed/feed-for-key.js';
import type { Feed } from '../../shared/feed/feed.js';
import type { Pipeline } from '../../shared/feed/pipeline.js';
import { quote } from '../../shared/json/raw.js';
import { strayValues } from './given-values.js';
import { sampleKeys } from './sample-keys.js';

/** What is allowed in a feed, and is most likely a mistake. */
export function warningsFor(feed: Feed, pipeline: Pipeline): string[] {
  return [...strayValues(feed), ...unsubscribed(feed, pipeline), ...hiddenGlobs(feed, pipeline)];
}

function unsubscribed(feed: Feed, { subscriptions }: Pipeline): string[] {
  if (Object.values(subscriptions).some(({ feeds }) => feeds.includes(feed))) return [];
  return [
    "no subscription takes this feed, so its clean records go nowhere. Add it to a subscription's `feeds`.",
  ];
}

/** A glob is hidden where every form of key that it matches goes elsewhere. */
function hiddenGlobs(feed: Feed, pipeline: Pipeline): string[] {
  const isExclusion = (glob: string): boolean => /^!(?!\()/.test(glob);
  const wanted = feed.match.filter((glob) => !isExclusion(glob));
  // What another glob excludes may be just what this one is for.
  const exclusions = [...pipeline.feeds.flatMap(({ match }) => match), ...pipeline.ignore].filter(
    isExclusion,
  );
  const gaps = exclusions.flatMap((glob) => sampleKeys(glob.slice(1)));

  return (wanted.length > 0 ? wanted : ['**']).flatMap((glob) => {
    const alone = { ...pipeline, feeds: [{ ...feed, match: [glob, ...feed.match.filter(isExclusion)] }] };
    const own = sampleKeys(glob);
    const folders = new Set(own.map((key) => key.slice(0, key.lastIndexOf('/') + 1)));
    const inGaps = [...folders].slice(0, 10).flatMap((folder) => gaps.map((key) => folder + key));
    const keys = [...own, ...gaps, ...inGaps].filter((key) => feedForKey(alone, key));
    if (own.length === 0 || keys.length === 0) return [];
    const takers = new Set(
      keys.filter((key) => !isIgnored(pipeline, key)).map((key) => feedForKey(pipeline, key)!),
    );
    if (takers.has(feed)) return [];
    const names = [...takers].map(({ name }) => quote(name)).join(' or ');
    return takers.size === 0
      ? `its match ${quote(glob)} is hidden by the pipeline's \`ignore\`, so no such drop is read. Narrow \`ignore\`.`
      : `its match ${quote(glob)} is hidden: every such key goes to the earlier feed ${names}. List this feed first, or narrow the other's \`match\`.`;
  });
}
