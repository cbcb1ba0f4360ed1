import { mkdtemp, open, rm, writeFile, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { ByteQueue } from '../byte-queue.js';
import type { Ranges } from '../drop-source.js';

const MOST_IN_MEMORY = 16 * 1024 * 1024;
const SMALLEST_BLOCK = 128 * 1024;
const LARGEST_BLOCK = 4 * 1024 * 1024;

export async function fileRanges(file: FileHandle): Promise<Ranges> {
  return {
    size: (await file.stat()).size,
    async read(from, to) {
      const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(to - from), 0, to - from, from);
      return buffer.subarray(0, bytesRead);
    },
    close: () => file.close(),
  };
}

/** Keeps a stream so that it can be read in any order: in memory if it is small, and else in a temporary file. */
export async function setAside(stream: ByteQueue): Promise<Ranges> {
  const head = await stream.peek(MOST_IN_MEMORY);
  if (head.length < MOST_IN_MEMORY) {
    // A fault that cut it short is thrown only by reading on.
    for await (const chunk of stream) void chunk;
    return { size: head.length, read: (from, to) => Promise.resolve(head.subarray(from, to)) };
  }
  const folder = await mkdtemp(join(tmpdir(), 'oneshape-'));
  const file = await open(join(folder, 'archive'), 'w+');
  const remove = (): Promise<void> => rm(folder, { recursive: true, force: true });
  const close = (): Promise<void> => file.close().then(remove);
  try {
    // Where an open file can be removed, nothing is left behind however the process ends.
    if (process.platform !== 'win32') await remove();
    await writeFile(file, stream);
    return { ...(await fileRanges(file)), close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Reads ahead, further the longer the reads follow one another, since each may be a request to S3. */
export class ReadAhead implements Ranges {
  readonly size: number;
  /** What the ranges threw, which says nothing about the archive. */
  fault: { error: unknown } | undefined;
  private block: Buffer = Buffer.alloc(0);
  private start = 0;

  constructor(private readonly ranges: Ranges) {
    this.size = ranges.size;
  }

  /** Gives fewer bytes at the end. */
  async read(from: number, wanted: number): Promise<Buffer> {
    const to = Math.min(wanted, this.size);
    if (from >= to) return Buffer.alloc(0);
    const end = this.start + this.block.length;
    if (from < this.start || to > end) {
      const follows = from >= this.start && from <= end + SMALLEST_BLOCK;
      const ahead = follows ? Math.min(4 * this.block.length, LARGEST_BLOCK) : 0;
      const length = Math.max(to - from, ahead, SMALLEST_BLOCK);
      this.block = await this.ranges
        .read(from, Math.min(this.size, from + length))
        .catch((error: unknown) => {
          this.fault = { error };
          throw error;
        });
      this.start = from;
    }
    return this.block.subarray(from - this.start, to - this.start);
  }
}
