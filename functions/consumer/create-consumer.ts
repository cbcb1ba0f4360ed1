import { messageOf } from '../../shared/errors.js';
import type { Feed } from '../../shared/feed/feed.js';
import { answerBatch, type SqsBatch, type SqsBatchResponse } from '../sqs-batch.js';
import { unpack, withRecord, type DecodeOptions, type RecordEvent } from './decode-message.js';

/** A Lambda handler for a subscription's queue. Its event source must report batch item failures. */
export type Consumer = (batch: SqsBatch<{ messageId: string; body: string }>) => Promise<SqsBatchResponse>;

/**
 * Makes a Lambda handler that calls `handle` for each record, one at a time. If it throws, the record's
 * message comes back, with every record that was packed in it.
 */
export function createConsumer<F extends Feed = Feed>(
  handle: (record: RecordEvent<F>['data'], event: RecordEvent<F>) => unknown,
  options: DecodeOptions = {},
): Consumer {
  return (batch) =>
    answerBatch(batch, async ({ messageId, body }) => {
      let succeeded = true;
      const fail = (error: unknown, id?: string): void => {
        succeeded = false;
        console.error(JSON.stringify({ level: 'ERROR', message: messageOf(error), messageId, id }));
      };
      try {
        // A record that always fails must not keep those packed behind it from ever being handled.
        for (const queued of unpack(body)) {
          await withRecord<F>(queued, options)
            .then((event) => handle(event.data, event))
            .catch((error: unknown) => fail(error, queued.id));
        }
      } catch (error) {
        fail(error);
      }
      return succeeded;
    });
}
