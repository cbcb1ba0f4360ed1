/**
 * Records need a field of their envelope
 *
 * Records sit at data.events. Copy "batch" from the envelope into each, even when it comes after them.
 *
 * @group Files and envelopes
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'envelope-fields',
  records: 'data.events',
  record: c.object({ batch: c.string().from(c.source.envelope('batch')), n: c.int() }),
  examples: [
    {
      drop: `{"data":{"events":[{"n":1},{"n":2}]},"batch":"b7"}`,
      clean: [
        { batch: 'b7', n: 1 },
        { batch: 'b7', n: 2 },
      ],
    },
  ],
});
