/**
 * Dates and times are local
 *
 * born is day-month-year or ISO. seen is wall-clock time in Europe/Berlin; a time that the clocks skipped
 * is an issue.
 *
 * @group Numbers, dates and enums
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'local-dates',
  record: c.object({ born: c.date({ formats: ['d-M-yyyy'] }), seen: c.timestamp({ zone: 'Europe/Berlin' }) }),
  examples: [
    {
      drop: `{"born":"02-10-1980","seen":"2024-07-01 12:00:00"}
{"born":"1989-08-17","seen":"2024-01-01 12:00:00"}
{"born":"31-02-1990","seen":"2024-01-01 12:00:00"}
`,
      clean: [
        { born: '1980-10-02', seen: '2024-07-01T10:00:00.000Z' },
        { born: '1989-08-17', seen: '2024-01-01T11:00:00.000Z' },
      ],
      rejects: [{ index: 2, path: 'born' }],
    },
  ],
});
