/**
 * An empty file should be an error
 *
 * A failed export leaves a file with no records, which would get a clean receipt. Reject it.
 *
 * @group Files and envelopes
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'empty-export',
  empty: 'reject',
  record: c.object({ id: c.int() }),
  examples: [
    {
      drop: `[]`,
      rejects: [{ code: 'empty' }],
    },
  ],
});
