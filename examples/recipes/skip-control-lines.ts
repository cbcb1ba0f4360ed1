/**
 * Some lines are not records
 *
 * A bulk file for Elasticsearch has an action line before each record. The receipt counts those as skipped.
 *
 * @group Files and envelopes
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'skip-control-lines',
  skip: (raw) => Object.keys(raw ?? {}).join() === 'index',
  record: c.object({ id: c.int() }),
  examples: [
    {
      drop: `{"index":{"_id":"a"}}
{"id":1}
{"index":{"_id":"b"}}
{"id":2}
`,
      clean: [{ id: 1 }, { id: 2 }],
    },
  ],
});
