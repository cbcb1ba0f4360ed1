import type { Feed } from '../../shared/feed/feed.js';
import { Unreadable } from '../../shared/reader/records/parse-frame.js';
import { conversionOf } from './reading/read-samples.js';
import { framesIn, placeOf, type Sample } from './reading/samples.js';
import { keeps } from './shape/faithful.js';
import type { Located } from './shape/outliers.js';

const MOST_MISFITS = 200;

/** Runs a feed on its samples, and gives the first records that it rejects, or in which it loses or changes a value. */
export async function misfitsOf(samples: readonly Sample[], feed: Feed): Promise<Located[]> {
  const misfits: Located[] = [];
  const { rewrite } = feed.rules;
  for (const sample of samples) {
    const conversion = conversionOf(feed);
    for await (const frames of framesIn(sample, feed)) {
      for (const frame of frames) {
        const value = conversion.rawOf(frame);
        if (value instanceof Unreadable) continue;
        const outcome = conversion.convertRecord({
          ...frame,
          value: feed.reader.columns ? frame.value : value,
        });
        // A reference stands for a value elsewhere, which was compared when its converter was chosen.
        if (outcome?.ok && (feed.references || keeps(rewrite?.(value) ?? value, outcome.record, feed.rules)))
          continue;
        if (misfits.push({ value, where: placeOf(sample, frame) }) === MOST_MISFITS) return misfits;
      }
    }
  }
  return misfits;
}
