/**
 * A date is written as a time
 *
 * born takes a time only if it is exactly midnight. shipped takes any instant, and gives the day that it
 * was in Oslo.
 *
 * @group Numbers, dates and enums
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'date-as-time',
  record: c.object({ born: c.date(), shipped: c.date({ zone: 'Europe/Oslo' }) }),
  examples: [
    {
      drop: `{"born":"1989-08-17T00:00:00Z","shipped":"2024-06-30T22:30:00Z"}
{"born":"1989-08-16T22:00:00Z","shipped":"2024-07-01"}
`,
      clean: [{ born: '1989-08-17', shipped: '2024-07-01' }],
      rejects: [{ index: 1, path: 'born' }],
    },
  ],
});
