import { Conversion } from '../../../shared/engine/conversion.js';
import { FrameSurroundings } from '../../../shared/engine/surroundings.js';
import type { Feed } from '../../../shared/feed/feed.js';
import type { Raw } from '../../../shared/json/raw.js';
import { Unreadable } from '../../../shared/reader/records/parse-frame.js';
import type { Frame } from '../../../shared/reader/records/frame.js';
import type { Located } from '../shape/outliers.js';
import { Sampler } from './sampler.js';
import { framesIn, placeOf, type Sample } from './samples.js';
import { weightOf } from './beside.js';

/** How many stretches of unreadable text are kept, to see whether some option reads them. */
const MOST_EXCERPTS = 40;

/** What one reading of the samples found. */
export interface Reading {
  /** Records that show the variety of all. */
  records: Located[];
  seen: number;
  /** Likewise, each with null in place of its records. */
  envelopes: Raw[];
  unreadable: number;
  firstProblem: string | undefined;
  excerpts: Buffer[];
}

/** Streams the samples through a feed's reader. */
export async function readSamples(samples: readonly Sample[], feed: Feed): Promise<Reading> {
  const records = new Sampler<Located>();
  const envelopes = new Sampler<Raw>();
  const damage = { unreadable: 0, firstProblem: undefined as string | undefined, excerpts: [] as Buffer[] };
  for (const sample of samples) {
    const conversion = conversionOf(feed);
    const around = new FrameSurroundings(feed, '', new Map());
    let latest: Frame['envelope'];
    for await (const frames of framesIn(sample, feed)) {
      for (const frame of frames) {
        const value = conversion.rawOf(frame);
        if (value instanceof Unreadable) {
          damage.firstProblem ??= `${placeOf(sample, frame)}:${frame.column}: ${value.issue.message}`;
          if (damage.unreadable++ < MOST_EXCERPTS) damage.excerpts.push(textOf(frame));
          continue;
        }
        records.add(value, frame.end - frame.start, () => ({ value, where: placeOf(sample, frame) }));
        if (frame.envelope === latest) continue;
        latest = frame.envelope;
        around.moveTo(frame);
        const envelope = around.envelope().value;
        if (envelope) envelopes.add(envelope, weightOf(envelope), () => envelope);
      }
    }
  }
  return { records: records.kept, seen: records.seen, envelopes: envelopes.kept, ...damage };
}

export function conversionOf(feed: Feed): Conversion {
  return new Conversion(feed, { source: '', key: '', lookups: new Map() });
}

export function textOf({ bytes, start, end }: Frame): Buffer {
  return Buffer.from(bytes.subarray(start, end));
}
