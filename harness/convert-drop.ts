import { Conversion } from '../shared/engine/conversion.js';
import { parseLookupTable } from '../shared/engine/lookup-table.js';
import { rejectDrop, type Reject } from '../shared/engine/reject.js';
import type { Tally } from '../shared/engine/tally.js';
import type { Feed } from '../shared/feed/feed.js';
import { readDrop } from '../shared/reader/read-drop.js';
import type { Frame } from '../shared/reader/records/frame.js';

export interface Converted {
  frames: Frame[];
  /** The clean records, as JSON. */
  lines: string[];
  rejects: Reject[];
  tally: Tally;
}

/** Converts a drop in memory, for checks. Several chunks are read as they are cut. */
export async function convertDrop(
  feed: Feed,
  drop: string | Uint8Array | Uint8Array[],
  lookups: Record<string, string> = {},
): Promise<Converted> {
  const tables = new Map(
    Object.entries(lookups).map(([file, text]) => [file, parseLookupTable(file, Buffer.from(text))]),
  );
  const conversion = new Conversion(feed, { source: 'drop', key: 'in/drop.json', lookups: tables });
  const result = { frames: [] as Frame[], lines: [] as string[], rejects: [] as Reject[] };
  for await (const batch of readDrop(
    streamOf(Array.isArray(drop) ? drop : [Buffer.from(drop)]),
    feed.reader,
  )) {
    if (!Array.isArray(batch))
      return { frames: [], lines: [], rejects: [rejectDrop('drop', batch.issue)], tally: conversion.tally() };
    for (const frame of batch) result.frames.push(frame);
  }
  for (const frame of result.frames) {
    const outcome = conversion.convert(frame);
    if (outcome?.ok) result.lines.push(outcome.json);
    else if (outcome) result.rejects.push(outcome.reject);
  }
  return { ...result, tally: conversion.tally() };
}

export async function* streamOf(chunks: Iterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  yield* chunks;
}
