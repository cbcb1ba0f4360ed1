import { parseLookupTable, type LookupTable } from '../../shared/engine/lookup-table.js';
import type { Bucket } from '../aws/bucket.js';
import { readLookup } from '../state/lookups.js';
import { TableCache } from '../table-cache.js';

/** Keeps the last version used of each lookup table between invocations. */
export class LookupCache {
  private readonly cached = new TableCache<{ hash: string; table: LookupTable }>();

  constructor(private readonly state: Bucket) {}

  async load(hashes: Record<string, string>): Promise<Map<string, LookupTable>> {
    const tables = new Map<string, LookupTable>();
    for (const [file, hash] of Object.entries(hashes)) {
      if (this.cached.get(file)?.hash !== hash) {
        this.cached.makeRoom(file, Object.keys(hashes));
        this.cached.set(file, { hash, table: parseLookupTable(file, await readLookup(this.state, hash)) });
      }
      tables.set(file, this.cached.get(file)!.table);
    }
    return tables;
  }

  forget(): void {
    this.cached.clear();
  }
}
