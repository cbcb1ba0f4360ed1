import {
  checkLookups,
  LookupError,
  parseLookupTable,
  type LookupTable,
} from '../../shared/engine/lookup-table.js';
import type { Feed } from '../../shared/feed/feed.js';
import { LIMITS, sizeText } from '../../shared/limits.js';
import type { Bucket } from '../aws/bucket.js';
import { ObjectUnavailable } from '../aws/object-reader.js';
import { writeLookup } from '../state/lookups.js';
import { TableCache } from '../table-cache.js';
import { DropRefused } from './refusal.js';

interface PinnedTable {
  etag: string;
  hash: string;
  table: LookupTable;
}

/** Copies lookup tables to the state bucket, so that every part of a drop sees the same ones. */
export class LookupPinner {
  /** The latest of each file, kept between invocations. */
  private readonly pinned = new TableCache<PinnedTable>();

  constructor(
    private readonly drops: Bucket,
    private readonly folder: string,
    private readonly state: Bucket,
  ) {}

  /** Gives the hash of each table that the feed needs. Refuses the drop if one is missing or broken. */
  async pin(feed: Feed): Promise<Record<string, string>> {
    try {
      const pinned: [string, PinnedTable][] = [];
      for (const file of feed.lookups) pinned.push([file, await this.pinFile(file, feed.lookups)]);
      checkLookups(feed, new Map(pinned.map(([file, { table }]) => [file, table])));
      return Object.fromEntries(pinned.map(([file, { hash }]) => [file, hash]));
    } catch (error) {
      if (error instanceof LookupError) throw new DropRefused(error.issue.code, error.issue.message);
      if (error instanceof ObjectUnavailable && error.reason === 'archived') {
        throw new DropRefused(
          'lookup',
          `The lookup table ${error.message} Restore it, then replay the drop.`,
        );
      }
      throw error;
    }
  }

  forget(): void {
    this.pinned.clear();
  }

  private async pinFile(file: string, needed: readonly string[]): Promise<PinnedTable> {
    const key = this.folder + file;
    const name = `The lookup table ${this.drops.uriOf(key)}`;
    const found = await this.drops.head(key);
    if (!found) throw new DropRefused('lookup', `${name} is missing. Upload it, then replay the drop.`);
    if (found.size > LIMITS.documentBytes) {
      const limit = sizeText(LIMITS.documentBytes);
      throw new DropRefused(
        'limit',
        `${name} is over the limit of ${limit}. Shrink it, then replay the drop.`,
      );
    }
    if (this.pinned.get(file)?.etag === found.etag) return this.pinned.get(file)!;
    this.pinned.makeRoom(file, needed);

    const read = await this.drops.read(key, found);
    if (!read) throw new Error(`${name} was deleted while it was being read.`);
    const table = parseLookupTable(file, read.bytes);
    const pinned = { etag: found.etag, hash: await writeLookup(this.state, read.bytes), table };
    this.pinned.set(file, pinned);
    return pinned;
  }
}
