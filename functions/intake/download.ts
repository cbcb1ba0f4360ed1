import type { S3Client } from '@aws-sdk/client-s3';
import { ObjectUnavailable, openObject } from '../aws/object-reader.js';
import type { Drop } from '../drop.js';
import { DropRefused } from './refusal.js';

const REMEDIES: Record<ObjectUnavailable['reason'], string> = {
  deleted: 'Upload it again.',
  overwritten: 'What replaced it is a drop of its own. With versioning on, the bucket would keep both.',
  archived: 'Restore it, then replay it.',
};

/** The bytes of the pinned drop. Refuses the drop if they are no longer to be had. */
export async function* downloadDrop(s3: S3Client, drop: Drop): AsyncGenerator<Buffer> {
  try {
    yield* (await openObject(s3, drop)).chunks;
  } catch (error) {
    if (!(error instanceof ObjectUnavailable)) throw error;
    const { reason } = error;
    throw new DropRefused(
      'unavailable',
      `The drop was ${reason} before it could be read. ${REMEDIES[reason]}`,
    );
  }
}

/** Passes items on until the deadline, in epoch milliseconds, and then refuses the drop. */
export async function* until<Item>(deadline: number, items: AsyncIterable<Item>): AsyncGenerator<Item> {
  for await (const item of items) {
    if (Date.now() > deadline) {
      throw new DropRefused(
        'limit',
        'The drop could not be read within the time limit of the intake function. ' +
          'Split it into smaller files, or give the function more memory and replay it.',
      );
    }
    yield item;
  }
}
