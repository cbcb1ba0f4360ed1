import { Conversion } from '../../shared/engine/conversion.js';
import { LookupError } from '../../shared/engine/lookup-table.js';
import { rejectFrame, type Reject } from '../../shared/engine/reject.js';
import { mergeTallies, type Tally } from '../../shared/engine/tally.js';
import { messageOf } from '../../shared/errors.js';
import { wholeIssue, type Issue } from '../../shared/issue.js';
import type { Frame } from '../../shared/reader/records/frame.js';
import { sourceOf } from '../drop.js';
import type { Pass } from '../pass.js';
import type { Outbox } from './outbox.js';
import type { Normalize } from './services.js';

type Routed = { ok: true; json: string; takers: Outbox[] } | { ok: false; reject: Reject } | undefined;

/** Decides, before anything of it is sent, what becomes of each record of a part. */
interface Routing {
  route(frame: Frame, outboxes: readonly Outbox[]): Routed;
  tally(): Tally;
}

/**
 * A deploy since intake may have removed the feed, or made it need other lookup tables. No retry
 * would mend that, so the records are rejected, and a replay will find them.
 */
export async function startRouting(
  { pipeline, dropPrefix, lookups }: Normalize,
  pass: Pass,
): Promise<Routing> {
  const source = sourceOf(pass.drop);
  const feed = pipeline.feeds.find(({ name }) => name === pass.feed);
  if (!feed) {
    const message = `The feed ${pass.feed} was removed while the drop was under way. Replay the drop.`;
    return rejectAll(source, wholeIssue('no_feed', message));
  }
  try {
    const key = pass.drop.key.slice(dropPrefix.length);
    const conversion = new Conversion(feed, { source, key, lookups: await lookups.load(pass.lookups) });
    return {
      route: (frame, outboxes) => route(conversion, frame, outboxes),
      tally: () => conversion.tally(),
    };
  } catch (error) {
    if (error instanceof LookupError) return rejectAll(source, error.issue);
    throw error;
  }
}

function rejectAll(source: string, issue: Issue): Routing {
  return {
    route: (frame) => ({ ok: false, reject: rejectFrame(source, frame, [issue]) }),
    tally: () => mergeTallies([]),
  };
}

function route(conversion: Conversion, frame: Frame, outboxes: readonly Outbox[]): Routed {
  const converted = conversion.convert(frame);
  if (!converted?.ok) return converted;
  const takers: Outbox[] = [];
  for (const outbox of outboxes) {
    try {
      if (takes(outbox, converted.record)) takers.push(outbox);
    } catch (error) {
      const message = `The \`where\` of the subscription ${outbox.name} failed: ${messageOf(error)}`;
      return { ok: false, reject: conversion.reject(frame, [wholeIssue('custom', message)]) };
    }
  }
  return { ok: true, json: converted.json, takers };
}

function takes({ where }: Outbox, record: unknown): boolean {
  const answer: unknown = where ? where(record) : true;
  if (!(answer instanceof Promise)) return Boolean(answer);
  // A promise would pass for a yes, and if it failed it would end the process.
  answer.catch(() => {});
  throw new Error('it gave a promise, and must give true or false at once.');
}
