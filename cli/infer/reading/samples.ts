import type { Feed } from '../../../shared/feed/feed.js';
import type { Frame } from '../../../shared/reader/records/frame.js';
import { ByteQueue } from '../../../shared/reader/text/byte-queue.js';
import { CompressionError } from '../../../shared/reader/text/decompress.js';
import { UnreadableDrop, type DropSource } from '../../../shared/reader/text/drop-source.js';
import { textsOf } from '../../../shared/reader/text/texts.js';
import { toUtf8 } from '../../../shared/reader/text/to-utf8.js';
import { setAside } from '../../../shared/reader/text/zip/ranges.js';
import { framesOf } from '../../run/spool.js';

/** How much of one text is looked at to see how it is written, and how much of all of them. */
const HEAD_BYTES = 4 * 1024 * 1024;
const ALL_HEADS_BYTES = 3 * HEAD_BYTES;
/** Past that, the start of each further file still shows whether it is of the same kind. */
const SHORT_HEAD_BYTES = 32 * 1024;
const MOST_HEADS = 500;
const CHUNK_BYTES = 256 * 1024;

export interface Sample {
  path: string;
  /** Whether `open` works only once, as for a pipe. */
  once?: boolean;
  open(): DropSource;
}

/** The start of a sample's text, or of one member's, in UTF-8. */
export interface Head {
  sample: Sample;
  /** As messages name it. */
  name: string;
  text: Buffer;
  /** Whether more text follows. */
  cut: boolean;
}

/** Does some work with samples that can each be read any number of times. */
export async function rereading<S extends Sample, T>(
  samples: readonly S[],
  work: (samples: S[]) => Promise<T>,
): Promise<T> {
  const kept = await Promise.all(samples.map(async (one) => one.once && setAside(new ByteQueue(one.open()))));
  try {
    return await work(
      samples.map((sample, i) => {
        const ranges = kept[i];
        if (!ranges) return sample;
        async function* open(): DropSource {
          for (let at = 0; ranges && at < ranges.size; at += CHUNK_BYTES)
            yield await ranges.read(at, Math.min(ranges.size, at + CHUNK_BYTES));
        }
        return { ...sample, once: false, open };
      }),
    );
  } finally {
    for (const ranges of kept) if (ranges) await ranges.close?.();
  }
}

/** A sample that cannot be opened has no head. Reading its records says why. */
export async function headsOf(samples: readonly Sample[]): Promise<Head[]> {
  const heads: Head[] = [];
  let size = 0;
  for (const sample of samples) {
    try {
      for await (const { member, content } of textsOf(sample.open())) {
        if ('code' in content) continue;
        const most = size < ALL_HEADS_BYTES ? HEAD_BYTES : SHORT_HEAD_BYTES;
        const queue = new ByteQueue(content);
        const bytes = await queue.peek(most);
        await queue.close();
        heads.push({ sample, name: nameOf(sample, member), text: toUtf8(bytes), cut: bytes.length === most });
        size += bytes.length;
        if (heads.length === MOST_HEADS) return heads;
      }
    } catch (error) {
      if (!(error instanceof CompressionError || error instanceof UnreadableDrop)) throw error;
    }
  }
  return heads;
}

/** Throws where the sample is refused whole. */
export async function* framesIn(sample: Sample, feed: Feed): AsyncGenerator<Frame[]> {
  for await (const frames of framesOf(sample.open(), feed)) {
    if (!Array.isArray(frames)) throw new Error(`${sample.path}: ${frames.issue.message}`);
    yield frames;
  }
}

/** `orders.json:12`. */
export function placeOf(sample: Sample, { member, line }: Frame): string {
  return `${nameOf(sample, member)}:${line}`;
}

function nameOf({ path }: Sample, member: string | undefined): string {
  return member === undefined ? path : `${path}/${member}`;
}
