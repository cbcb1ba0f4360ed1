import { parseLookupTable, type LookupTable } from '../../shared/engine/lookup-table.js';
import type { Bucket } from '../aws/bucket.js';
import { readLookup } from '../state/lookups.js';

/** Keeps the last version used of each lookup table between invocations. */
export class LookupCache {
  private readonly cached = new Map<string, { hash: string; table: LookupTable }>();

  constructor(private readonly state: Bucket) {}

  async load(hashes: Record<string, string>): Promise<Map<string, LookupTable>> {
    const tables = new Map<string, LookupTable>();
    for (const [file, hash] of Object.entries(hashes)) {
      let entry = this.cached.get(file);
      if (entry?.hash !== hash) {
        entry = { hash, table: parseLookupTable(file, await readLookup(this.state, hash)) };
        this.cached.set(file, entry);
      }
      tables.set(file, entry.table);
    }
    return tables;
  }
}
