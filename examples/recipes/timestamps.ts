/**
 * Timestamps come in many spellings
 *
 * One instant in many spellings, or absent. A time with no zone is an issue, since this feed names none.
 *
 * @group Numbers, dates and enums
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'timestamps',
  record: c.object({ at: c.timestamp().optional() }),
  examples: [
    {
      drop: `{"at":"2024-03-05T08:07:00+0200"}
{"at":1709618820}
{"at":"1709618820000"}
{"at":"/Date(1709618820000)/"}
{"at":"Tue, 05 Mar 2024 06:07:00 GMT"}
{}
{"at":"2024-03-05 06:07:00"}
`,
      clean: [
        { at: '2024-03-05T06:07:00.000Z' },
        { at: '2024-03-05T06:07:00.000Z' },
        { at: '2024-03-05T06:07:00.000Z' },
        { at: '2024-03-05T06:07:00.000Z' },
        { at: '2024-03-05T06:07:00.000Z' },
        { at: null },
      ],
      rejects: [{ index: 6, path: 'at' }],
    },
  ],
});
