import { Converter } from '../core/converter.js';
import { LookupError } from '../core/lookup-error.js';
import { Conversion } from '../engine/conversion.js';
import { rejectDrop, type Reject } from '../engine/reject.js';
import { tooManyRejects } from '../feed/delivery-options.js';
import { defineFeed, type Feed } from '../feed/feed.js';
import { check } from '../option-checks.js';
import { readyFrames } from '../reader/parts/ready-frames.js';
import { SHAPE } from './convert.js';
import { checkDropOptions, tablesFor, type DropOptions } from './options.js';
import { defaultKeyOf } from './prepared-shape.js';
import { openSource, SOURCE, type Source } from './source.js';
import type { Spelt } from './spelt.js';

/** One record of a drop: its clean value, or its reject. */
type ReadResult<T> = { ok: true; value: T } | { ok: false; reject: Spelt<Reject> };

const where = 'read()';
/** As many as the pipeline keeps, to show why a drop had too many. */
const REJECTS_KEPT = 100;

/**
 * Reads a whole drop, as `oneshape run` does. Bad data gives rejects, never an exception. A reject of the
 * whole drop, such as for damaged gzip, voids any records before it.
 */
export function read<T>(
  shape: Feed<T> | Converter<T>,
  source: Source,
  options: DropOptions = {},
): AsyncGenerator<ReadResult<T>, void, undefined> {
  check(where, 'the first argument', shape, SHAPE);
  check(where, 'the second argument', source, SOURCE);
  checkDropOptions(where, options);
  const feed = shape instanceof Converter ? feedOf(shape) : shape;
  const key = options.key ?? defaultKeyOf(feed === shape ? feed : undefined);
  return resultsOf(feed, source, { ...options, key }) as AsyncGenerator<ReadResult<T>, void, undefined>;
}

const feeds = new WeakMap<Converter<unknown>, Feed>();

function feedOf(record: Converter<unknown>): Feed {
  if (!feeds.has(record)) feeds.set(record, defineFeed({ name: 'converter', record }));
  return feeds.get(record)!;
}

async function* resultsOf(
  feed: Feed,
  source: Source,
  options: DropOptions & { key: string },
): AsyncGenerator<ReadResult<unknown>> {
  const { key } = options;
  const { chunks, isText, close } = await openSource(source, feed.encoding);
  try {
    let conversion: Conversion;
    try {
      conversion = new Conversion(feed, {
        source: key,
        key,
        lookups: tablesFor(feed, feed.lookups, options),
      });
    } catch (error) {
      if (!(error instanceof LookupError)) throw error;
      return yield { ok: false, reject: rejectDrop(key, error.issue) };
    }

    // Only the last record shows whether there are too many rejects.
    const held: ReadResult<unknown>[] | undefined = feed.delivery.maxRejects === undefined ? undefined : [];
    for await (const frames of readyFrames(
      chunks,
      isText ? { ...feed.reader, encoding: undefined } : feed.reader,
    )) {
      if (!Array.isArray(frames)) return yield { ok: false, reject: rejectDrop(key, frames.issue) };
      for (const frame of frames) {
        const outcome = conversion.convertRecord(frame);
        if (!outcome) continue;
        const result = outcome.ok ? { ok: outcome.ok, value: outcome.record } : outcome;
        if (held) held.push(result);
        else yield result;
      }
    }
    if (!held) return;
    const rejects = held.filter(({ ok }) => !ok);
    const tooMany = tooManyRejects(feed.delivery, rejects.length, held.length);
    if (tooMany) yield { ok: false, reject: rejectDrop(key, tooMany) };
    yield* tooMany ? rejects.slice(0, REJECTS_KEPT) : held;
  } finally {
    await close();
  }
}
