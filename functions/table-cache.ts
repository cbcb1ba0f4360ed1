import { getHeapStatistics } from 'node:v8';

/** Past this share of the heap's limit, only the tables of the drop in hand are kept. */
const ROOMY = 0.25;

/** Parsed lookup tables by file name, which a function keeps between invocations while it has the room. */
export class TableCache<Entry> extends Map<string, Entry> {
  /** Call it before a file is parsed: one table near the limit can take half the memory. */
  makeRoom(file: string, needed: readonly string[]): void {
    this.delete(file);
    const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
    if (used < limit * ROOMY) return;
    for (const other of this.keys()) if (!needed.includes(other)) this.delete(other);
  }
}
