/** A stream of chunks that can be peeked at and read in several goes: leaving a loop over it does not close it. */
export class ByteQueue implements AsyncIterable<Uint8Array> {
  private readonly source: AsyncIterator<Uint8Array>;
  private readonly waiting: Uint8Array[] = [];
  /** An error met while peeking, kept until the bytes before it have been read. */
  private failure: { error: unknown } | undefined;

  constructor(source: AsyncIterable<Uint8Array>) {
    this.source = source[Symbol.asyncIterator]();
  }

  /** The next `length` bytes, or fewer at the end. */
  async peek(length: number): Promise<Buffer> {
    let size = this.waiting.reduce((sum, chunk) => sum + chunk.length, 0);
    try {
      for (
        let next;
        size < length && !this.failure && !(next = await this.source.next()).done;
        size += next.value.length
      ) {
        this.waiting.push(next.value);
      }
    } catch (error) {
      this.failure = { error };
    }
    return Buffer.concat(this.waiting, Math.min(size, length));
  }

  putBack(chunk: Uint8Array): void {
    this.waiting.unshift(chunk);
  }

  [Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    return {
      next: async () => {
        const value = this.waiting.shift();
        if (value) return { value, done: false };
        if (this.failure) throw this.failure.error;
        return this.source.next();
      },
    };
  }

  async close(): Promise<void> {
    await this.source.return?.();
  }
}
