import { runExample } from '../../shared/engine/examples.js';
import type { Feed } from '../../shared/feed/feed.js';
import type { Pipeline } from '../../shared/feed/pipeline.js';
import { isRecord, parseExactJson } from '../../shared/json/js-values.js';
import { writeJson } from '../../shared/json/writer.js';
import { comparePositions, positionOf, type Position } from '../../shared/reader/records/frame.js';
import { framesOf } from '../run/spool.js';
import { feedNamed, type Drop, type Task } from './drops.js';

/**
 * How many records an edited config takes, provided that each that was clean before keeps all its
 * values, and that the examples still give the rejects that they name. Otherwise undefined.
 */
export async function provenCount(
  task: Task,
  before: Pipeline,
  after: Pipeline,
): Promise<number | undefined> {
  if (!before.feeds.every((feed) => keepsExamples(task, feed, feedNamed(after, feed.name)))) return undefined;
  let count = 0;
  for (const drop of task.drops) {
    const olds = cleanRecords(task, drop, feedNamed(before, drop.feed));
    try {
      let old = await olds.next();
      for await (const { position, record } of cleanRecords(task, drop, feedNamed(after, drop.feed))) {
        count++;
        if (old.done || comparePositions(old.value.position, position) > 0) continue;
        if (comparePositions(old.value.position, position) < 0 || !holdsAll(record, old.value.record))
          return undefined;
        old = await olds.next();
      }
      if (!old.done) return undefined;
    } finally {
      await olds.return(undefined);
    }
  }
  return count;
}

async function* cleanRecords(
  task: Task,
  drop: Drop,
  feed: Feed,
): AsyncGenerator<{ position: Position; record: unknown }> {
  const conversion = task.conversionOf(drop, feed);
  for await (const frames of framesOf(drop.open(), feed)) {
    for (const frame of Array.isArray(frames) ? frames : []) {
      const outcome = conversion.convertRecord(frame);
      if (outcome?.ok) yield { position: positionOf(frame), record: outcome.record };
    }
  }
}

function keepsExamples(task: Task, before: Feed, after: Feed): boolean {
  return before.examples.every((example) => {
    const [olds, news] = [before, after].map((feed) =>
      runExample(feed, example, task.readLookup).clean.map(parseExactJson),
    );
    // An example that already fails for want of the edit is no reason against it.
    return olds!.length !== (example.clean?.length ?? 0) || holdsAll(news, olds);
  });
}

/** Whether a clean value has all that an earlier one had. Its objects may have gained fields. */
export function holdsAll(now: unknown, old: unknown): boolean {
  if (now === old) return true;
  if (Array.isArray(old))
    return Array.isArray(now) && now.length === old.length && old.every((item, i) => holdsAll(now[i], item));
  if (!isRecord(old)) return now !== undefined && writeJson(now) === writeJson(old);
  return (
    isRecord(now) && Object.keys(old).every((key) => Object.hasOwn(now, key) && holdsAll(now[key], old[key]))
  );
}
