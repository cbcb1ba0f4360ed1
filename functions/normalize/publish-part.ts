import { QueueSender, SENDS_AT_ONCE } from '../aws/queue-sender.js';
import { collect, mapAhead, withTasks, type StartTask } from '../concurrency.js';
import { FORMAT } from '../format.js';
import type { Pass, PassPart } from '../pass.js';
import { recordId } from '../record-id.js';
import type { PartMarker } from '../state/markers.js';
import { readFrames } from '../state/parts.js';
import { describePublished, unpackFlags } from '../state/published.js';
import { toStoredReject, writeRejects, type StoredReject } from '../state/rejects.js';
import { EventWriter } from './events.js';
import { Outbox } from './outbox.js';
import { startRouting } from './routing.js';
import type { Normalize } from './services.js';

/** Converts a part, publishes its clean records and stores its rejects. Gives the marker to write. */
export async function publishPart(normalize: Normalize, pass: Pass, part: PassPart): Promise<PartMarker> {
  const feed = normalize.pipeline.feeds.find(({ name }) => name === pass.feed);
  const frames = await readFrames(normalize.state, pass, part, feed);
  const isPublished = unpackFlags(part.skip ?? '', frames.length);
  const routing = await startRouting(normalize, pass);
  const rejects: StoredReject[] = [];
  let clean = 0;

  const outboxes = await withTasks(SENDS_AT_ONCE, async (start) => {
    const outboxes = await openOutboxes(normalize, pass, start);
    for (const [index, frame] of frames.entries()) {
      if (isPublished[index]) continue;
      const id = recordId(pass.drop, frame);
      const routed = routing.route(frame, outboxes);
      if (!routed) continue;
      if (!routed.ok) {
        rejects.push(toStoredReject(pass.drop, id, routed.reject));
        continue;
      }
      for (const outbox of routed.takers) await outbox.add(id, routed.json);
      isPublished[index] = true;
      clean++;
    }
    for (const outbox of outboxes) await outbox.flush();
    return outboxes;
  });

  const outcome = {
    clean,
    rejected: rejects.length,
    deliveries: Object.fromEntries(outboxes.map(({ name, delivered }) => [name, delivered])),
    rejectFiles: await writeRejects(normalize.state, pass, part.number, rejects),
    ...routing.tally(),
  };
  return { format: FORMAT, outcome, published: describePublished(frames, isPublished) };
}

function openOutboxes(
  { pipeline, queues, sqs, state }: Normalize,
  pass: Pass,
  start: StartTask,
): Promise<Outbox[]> {
  const events = new EventWriter(pass);
  const subscribed = Object.entries(pipeline.subscriptions).filter(([, { feeds }]) =>
    feeds.some((feed) => feed.name === pass.feed),
  );
  return collect(
    mapAhead(subscribed, async ([name, subscription]) => {
      const { queueUrl, maxMessageBytes } = await queues.find(name);
      const sender = new QueueSender(sqs, { queueUrl, group: pass.drop.id }, start);
      return new Outbox({ name, subscription, maxMessageBytes, sender, events, state });
    }),
  );
}
