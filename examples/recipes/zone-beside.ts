/**
 * Another field names the zone
 *
 * Each time is local to the zone in tz. Where tz is absent, it is UTC.
 *
 * @group Numbers, dates and enums
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'zone-beside',
  record: c.object({ at: c.timestamp({ zoneFrom: 'tz', zone: 'UTC' }) }),
  examples: [
    {
      drop: `{"at":"2024-07-01 21:00","tz":"Asia/Tokyo"}
{"at":"2024-07-01 09:00","tz":"-03:00"}
{"at":"2024-07-01 12:00"}
{"at":"2024-07-01 12:00","tz":"head office"}
`,
      clean: [
        { at: '2024-07-01T12:00:00.000Z' },
        { at: '2024-07-01T12:00:00.000Z' },
        { at: '2024-07-01T12:00:00.000Z' },
      ],
      rejects: [{ index: 3, path: 'at' }],
    },
  ],
});
