/**
 * A time is a list of numbers
 *
 * Jackson writes the year, month, day, hour and minute, and then seconds and nanoseconds unless they are
 * zero. Months count from 1. The list names no zone, so the feed does.
 *
 * @group Numbers, dates and enums
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'time-as-list',
  record: c.object({ at: c.timestamp({ zone: 'Europe/Berlin' }), due: c.date() }),
  examples: [
    {
      drop: `{"at":[2024,7,1,14,0],"due":[2024,7,31]}
{"at":[2024,7,1,14,0,9,250000000],"due":[2024,8,1]}
`,
      clean: [
        { at: '2024-07-01T12:00:00.000Z', due: '2024-07-31' },
        { at: '2024-07-01T12:00:09.250Z', due: '2024-08-01' },
      ],
    },
  ],
});
