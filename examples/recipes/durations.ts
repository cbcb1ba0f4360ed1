/**
 * Durations come in many spellings
 *
 * Each becomes seconds. A bare number is in the feed's unit. A month has no fixed length, so it is an
 * issue.
 *
 * @group Numbers, dates and enums
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'durations',
  record: c.object({ took: c.duration({ unit: 'ms' }) }),
  examples: [
    {
      drop: `{"took":"PT2M30S"}
{"took":"00:02:30"}
{"took":"2m30s"}
{"took":150000}
{"took":"P1M"}
`,
      clean: [{ took: 150 }, { took: 150 }, { took: 150 }, { took: 150 }],
      rejects: [{ index: 4, path: 'took' }],
    },
  ],
});
