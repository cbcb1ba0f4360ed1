import { Conversion } from '../../shared/engine/conversion.js';
import { LookupError } from '../../shared/engine/lookup-table.js';
import { rejectFrame, type Reject } from '../../shared/engine/reject.js';
import { mergeTallies, type Tally } from '../../shared/engine/tally.js';
import { messageOf } from '../../shared/errors.js';
import type { Feed } from '../../shared/feed/feed.js';
import type { Pipeline, Subscription } from '../../shared/feed/pipeline.js';
import { wholeIssue, type Issue } from '../../shared/issue.js';
import type { Frame } from '../../shared/reader/records/frame.js';
import { sourceOf } from '../drop.js';
import type { Pass } from '../pass.js';
import { LIMIT_ISSUES } from './limit-issues.js';
import type { Normalize } from './services.js';

/** `takers` names the subscriptions that take the record. */
export type Routed = { json: string; takers: readonly string[] } | { reject: Reject };

/** Decides, before anything of it is sent, what becomes of each record of a part. */
export interface Routing {
  /** Undefined for a record that the feed skips. */
  route(frame: Frame): Routed | undefined;
  /** Rejects the record that was routed last, or whose routing was broken off. */
  abandon(frame: Frame, issue: Issue): Routed;
  tally(): Tally;
}

type Subscribed = [name: string, subscription: Subscription][];

/** As deployed now, which may not be as it was at intake. */
export function feedOf({ feeds }: Pipeline, pass: Pass): Feed | undefined {
  return feeds.find(({ name }) => name === pass.feed);
}

export function subscribedTo({ subscriptions }: Pipeline, { feed, resend }: Pass): Subscribed {
  return Object.entries(subscriptions).filter(
    ([name, { feeds }]) =>
      feeds.some((one) => one.name === feed) && (resend?.subscriptions?.includes(name) ?? true),
  );
}

/**
 * A deploy since intake may have removed the feed, or made it need other lookup tables. No retry
 * would mend that, so the records are rejected, and a replay will find them.
 */
export async function startRouting(
  { pipeline, dropPrefix, lookups }: Normalize,
  pass: Pass,
): Promise<Routing> {
  const feed = feedOf(pipeline, pass);
  if (!feed) {
    const message = `The feed ${pass.feed} was removed while the drop was under way. Replay the drop.`;
    return rejectAll(pass, wholeIssue('no_feed', message));
  }
  try {
    const key = pass.drop.key.slice(dropPrefix.length);
    const drop = { source: sourceOf(pass.drop), key, lookups: await lookups.load(pass.lookups) };
    const subscribed = subscribedTo(pipeline, pass);
    const onlyWritten = subscribed.every(([, { where }]) => !where);
    return routeBy(new Conversion(feed, drop, { onlyWritten }), subscribed);
  } catch (error) {
    if (error instanceof LookupError) return rejectAll(pass, error.issue);
    throw error;
  }
}

export function rejectAll({ drop }: Pass, issue: Issue): Routing {
  const source = sourceOf(drop);
  const route = (frame: Frame): Routed => ({ reject: rejectFrame(source, frame, [issue]) });
  return { route, abandon: route, tally: () => mergeTallies([]) };
}

function routeBy(conversion: Conversion, subscribed: Subscribed): Routing {
  const abandon = (frame: Frame, issue: Issue): Routed => ({ reject: conversion.reject(frame, [issue]) });

  function route(frame: Frame): Routed | undefined {
    let converted;
    try {
      converted = conversion.convert(frame);
    } catch (error) {
      // A text, a list or a map has outgrown what JavaScript allows.
      if (error instanceof RangeError) return abandon(frame, LIMIT_ISSUES.memory);
      throw error;
    }
    if (!converted?.ok) return converted;
    const takers: string[] = [];
    for (const [name, subscription] of subscribed) {
      try {
        if (takes(subscription, converted.record)) takers.push(name);
      } catch (error) {
        const message = `The \`where\` of the subscription ${name} failed: ${messageOf(error)}`;
        return abandon(frame, wholeIssue('custom', message));
      }
    }
    return { json: converted.json, takers };
  }
  return { route, abandon, tally: () => conversion.tally() };
}

function takes({ where }: Subscription, record: unknown): boolean {
  const answer: unknown = where ? where(record) : true;
  if (!(answer instanceof Promise)) return Boolean(answer);
  // A promise would pass for a yes, and if it failed it would end the process.
  answer.catch(() => {});
  throw new Error('it gave a promise, and must give true or false at once.');
}
