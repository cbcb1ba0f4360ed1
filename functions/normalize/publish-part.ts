import type { Drop } from '../drop.js';
import { FORMAT } from '../format.js';
import type { PartMessage } from '../pass.js';
import type { Attempt } from '../queue-handler.js';
import { findOriginal } from '../state/contents.js';
import type { PartMarker } from '../state/markers.js';
import { readProgress, writeProgress } from '../state/progress.js';
import { describePublished } from '../state/published.js';
import { writeRejects } from '../state/rejects.js';
import { FanOut } from './fan-out.js';
import { PartConverter } from './part-converter.js';
import type { Normalize } from './services.js';

/**
 * Converts a part, publishes its clean records and stores its rejects. Gives the marker to write, unless
 * the drop turns out to be a duplicate.
 */
export async function publishPart(
  normalize: Normalize,
  message: PartMessage,
  attempt: Attempt,
): Promise<PartMarker | { duplicateOf: Drop }> {
  const { state } = normalize;
  const { run: pass, part } = message;
  const converter = await PartConverter.open(normalize, message, attempt);
  const { frames, isLeftOut } = converter.part;
  const progress = await readProgress(state, pass, part.number, frames);
  const fanOut = new FanOut(normalize, message, progress);
  const isPublished = [...isLeftOut];
  const counts = { clean: 0, rejected: 0 };
  const rejectFiles: string[] = [];

  for await (const { clean, rejects } of converter.batches()) {
    if (counts.clean === 0 && clean.length > 0) {
      const duplicateOf = await findOriginal(state, pass, { claims: true });
      if (duplicateOf) return { duplicateOf };
    }
    await fanOut.send(clean);
    for (const { at } of clean) isPublished[at] = true;
    counts.clean += clean.length;
    counts.rejected += rejects.length;
    if (!fanOut.fault()) rejectFiles.push(...(await writeRejects(state, pass, part.number, rejects)));
  }

  const fault = fanOut.fault();
  if (fault) {
    if (fanOut.hasAdvanced) await writeProgress(state, pass, part.number, frames, progress);
    throw fault;
  }
  const outcome = {
    ...counts,
    deliveries: Object.fromEntries(fanOut.deliveries),
    rejectFiles,
    ...converter.tally(),
  };
  return { format: FORMAT, outcome, published: describePublished(frames, isPublished) };
}
