import { check, checkOptions, listOf, mapOf, refuse, rules, type Rule } from '../option-checks.js';
import { isFeed, type Feed, type Infer } from './feed.js';
import { checkSharedTypes } from './shared-types.js';

/** @internal */
export interface Subscription {
  readonly feeds: readonly Feed[];
  readonly where: ((record: unknown) => boolean) | undefined;
  readonly pack: boolean;
}

/** Feeds, and who gets their records. Made by `definePipeline`. */
export interface Pipeline {
  readonly feeds: readonly Feed[];
  /** @internal */
  readonly subscriptions: Readonly<Record<string, Subscription>>;
  /** @internal */
  readonly ignore: readonly string[];
}

interface SubscriptionDefinition<Chosen, All extends readonly Feed[]> {
  /** The feeds whose records it gets. By default, all. */
  feeds?: Chosen & readonly Feed[];
  /** Sends only the records for which this is true. If it throws, the record is rejected. */
  where?: (record: Infer<(Chosen extends readonly Feed[] ? Chosen : All)[number]>) => boolean;
  /** Puts many records in each message, up to one 64 KiB billing unit. */
  pack?: boolean;
}

interface PipelineDefinition<All extends readonly Feed[], Chosen> {
  /** A drop goes to the first feed that matches its key. */
  feeds: All;
  /** One queue each. By default there is one, `clean`, which gets everything. */
  subscriptions?: { [Name in keyof Chosen]: SubscriptionDefinition<Chosen[Name], All> };
  /** Globs of keys that are no drops, such as half-finished uploads. They get no receipt, reject or alarm. */
  ignore?: string | readonly string[];
}

const where = 'definePipeline()';
const FEEDS = listOf({ expected: 'made by defineFeed()', test: isFeed });
const IGNORE: Rule = {
  // Exclusions alone would stand for every other key, and drops would vanish without a receipt.
  expected: 'a glob or a list of globs, not all of which start with "!"',
  test(value) {
    const globs = [value].flat();
    return (
      globs.every(rules.text.test) &&
      (globs.length === 0 || globs.some((glob) => !String(glob).startsWith('!')))
    );
  },
};
const pipelines = new WeakSet<object>();

/** Declares a pipeline, for a config module to export by default. Throws if the definition is wrong, saying what to change. */
export function definePipeline<const All extends readonly Feed[], Chosen>(
  definition: PipelineDefinition<All, Chosen>,
): Pipeline {
  checkOptions(where, definition, {
    feeds: rules.anything,
    subscriptions: mapOf(rules.object),
    ignore: IGNORE,
  });
  check(where, '"feeds"', definition.feeds, FEEDS);
  const feeds: readonly Feed[] = definition.feeds;
  const given = Object.entries(
    (definition.subscriptions ?? { clean: {} }) as Record<string, Partial<Subscription>>,
  );
  if (feeds.length === 0) refuse(where, 'give at least one feed.');
  if (given.length === 0)
    refuse(
      where,
      'with no subscription, clean records would go nowhere. Add one, or leave "subscriptions" out.',
    );
  const twin = repeated(feeds.map(({ name }) => name));
  if (twin) refuse(where, `two feeds are named "${twin}". Rename one.`);
  checkSharedTypes(where, feeds);
  const alike = repeated(given.map(([name]) => name.toLowerCase()));
  if (alike) refuse(where, `two subscriptions are named "${alike}", letter case aside. Rename one.`);

  const pipeline = {
    feeds,
    subscriptions: Object.fromEntries(given.map(([name, one]) => [name, subscriptionOf(name, one, feeds)])),
    ignore: [definition.ignore ?? []].flat(),
  };
  pipelines.add(pipeline);
  return pipeline;
}

function subscriptionOf(name: string, definition: Partial<Subscription>, all: readonly Feed[]): Subscription {
  const at = `Subscription "${name}"`;
  if (!/^[A-Za-z][\w-]{0,39}$/.test(name))
    refuse(
      at,
      'the name goes into a queue\'s name, so use up to 40 letters, digits, "_" and "-", starting with a letter.',
    );
  checkOptions(at, definition, { feeds: FEEDS, where: rules.function, pack: rules.boolean });
  const { feeds = all, pack = false } = definition;
  if (feeds.length === 0) refuse(at, 'it would get nothing. Name its feeds, or leave "feeds" out for all.');
  const stranger = feeds.find((feed) => !all.includes(feed));
  if (stranger)
    refuse(at, `the feed "${stranger.name}" is not in the pipeline. Add it to the pipeline's "feeds".`);
  return { feeds, where: definition.where, pack };
}

function repeated(names: string[]): string | undefined {
  return names.find((name, i) => names.indexOf(name) !== i);
}

/** @internal The pipeline that a config module's default export stands for. */
export function toPipeline(exported: unknown): Pipeline {
  if (isFeed(exported)) return definePipeline({ feeds: [exported] });
  if (pipelines.has(exported as object)) return exported as Pipeline;
  throw new TypeError('Its default export must be the result of definePipeline() or defineFeed().');
}
