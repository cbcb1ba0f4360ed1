/**
 * A time is seconds and nanoseconds
 *
 * Firestore, Protocol Buffers and Java each name the two parts their own way. No option is needed.
 *
 * @group Numbers, dates and enums
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'seconds-and-nanos',
  record: c.object({ at: c.timestamp() }),
  examples: [
    {
      drop: `{"at":{"_seconds":1719835200,"_nanoseconds":500000000}}
{"at":{"seconds":"1719835200"}}
{"at":{"epochSecond":1719835200,"nano":42}}
`,
      clean: [
        { at: '2024-07-01T12:00:00.500Z' },
        { at: '2024-07-01T12:00:00.000Z' },
        { at: '2024-07-01T12:00:00.000000042Z' },
      ],
    },
  ],
});
