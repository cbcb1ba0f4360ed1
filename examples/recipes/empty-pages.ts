/**
 * A page with no results is rejected
 *
 * The sender writes null for an empty list, or leaves it out. Say that this means no records.
 *
 * @group Files and envelopes
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'empty-pages',
  records: 'results',
  empty: 'accept',
  record: c.object({ id: c.int() }),
  examples: [
    {
      drop: `{"count":1,"results":[{"id":1}]}
{"count":0,"results":null}
{"count":0}
`,
      clean: [{ id: 1 }],
    },
  ],
});
