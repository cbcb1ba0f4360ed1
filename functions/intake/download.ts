import type { S3Client } from '@aws-sdk/client-s3';
import type { DropSource } from '../../shared/reader/text/drop-source.js';
import { ObjectUnavailable, openObject, readRange } from '../aws/object-reader.js';
import type { Drop } from '../drop.js';
import { DropRefused } from './refusal.js';

const REMEDIES: Record<ObjectUnavailable['reason'], string> = {
  deleted: 'Upload it again.',
  overwritten: 'What replaced it is a drop of its own. With versioning on, the bucket would keep both.',
  archived: 'Restore it, then replay it.',
};

/** An object's bytes, for the reader. Each failure to get them is thrown as `explain` puts it. */
export function objectSource(
  s3: S3Client,
  address: Parameters<typeof openObject>[1],
  explain: (error: unknown) => unknown,
): DropSource {
  let size = 0;
  const fail = (error: unknown): never => {
    throw explain(error);
  };
  return {
    async *[Symbol.asyncIterator]() {
      try {
        const object = await openObject(s3, address);
        size = object.size;
        yield* object.chunks;
      } catch (error) {
        fail(error);
      }
    },
    // The reader asks for these only after the first bytes have shown an archive.
    openRanges: () =>
      Promise.resolve({ size, read: (from, to) => readRange(s3, address, from, to).catch(fail) }),
  };
}

/** The bytes of the pinned drop. Refuses the drop if they are no longer to be had. */
export function downloadDrop(s3: S3Client, drop: Drop): DropSource {
  return objectSource(s3, drop, (error) =>
    error instanceof ObjectUnavailable
      ? new DropRefused(
          'unavailable',
          `The drop was ${error.reason} before it could be read. ${REMEDIES[error.reason]}`,
        )
      : error,
  );
}

/** Refuses the drop once the deadline, in epoch milliseconds, has passed. */
export function checkDeadline(deadline: number): void {
  if (Date.now() <= deadline) return;
  throw new DropRefused(
    'limit',
    'The drop could not be read within the time limit of the intake function. ' +
      'Split it into smaller files, or give the function more memory and replay it.',
  );
}

/** Passes items on until the deadline, and then refuses the drop. */
export async function* until<Item>(deadline: number, items: AsyncIterable<Item>): AsyncGenerator<Item> {
  for await (const item of items) {
    checkDeadline(deadline);
    yield item;
  }
}
