import { Conversion } from '../../shared/engine/conversion.js';
import { parseLookupTable, type LookupTable } from '../../shared/engine/lookup-table.js';
import type { Feed } from '../../shared/feed/feed.js';
import type { Pipeline } from '../../shared/feed/pipeline.js';
import type { Sample } from '../infer/reading/samples.js';

/** A file to take, and the name of the feed that must take it. */
export interface Drop extends Sample {
  key: string;
  feed: string;
}

/** What stays the same while the config is edited. */
export class Task {
  private readonly tables = new Map<string, LookupTable>();

  constructor(
    /** The config's absolute path. */
    readonly path: string,
    readonly drops: readonly Drop[],
    readonly readLookup: (file: string) => Uint8Array,
  ) {}

  lookupsOf(feed: Feed): ReadonlyMap<string, LookupTable> {
    for (const file of feed.lookups)
      if (!this.tables.has(file)) this.tables.set(file, parseLookupTable(file, this.readLookup(file)));
    return this.tables;
  }

  conversionOf({ path, key }: Drop, feed: Feed): Conversion {
    return new Conversion(feed, { source: path, key, lookups: this.lookupsOf(feed) });
  }
}

export function feedNamed({ feeds }: Pipeline, name: string): Feed {
  return feeds.find((feed) => feed.name === name)!;
}
