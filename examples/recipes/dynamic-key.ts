/**
 * A key's name is data
 *
 * Beside "last" there is exactly one other key, and its name is data. Its value is a list of lists of
 * numbers.
 *
 * @group Keys and nesting
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'dynamic-key',
  record: c.object({
    pair: c.string().from(c.source.otherKey),
    points: c.list(c.list(c.number())).from(c.source.otherValue),
    last: c.int(),
  }),
  examples: [
    {
      drop: `{"GOLDEUR":[[1,2.5],[3,"4"]],"last":1700}
{"last":1}
`,
      clean: [
        {
          pair: 'GOLDEUR',
          points: [
            [1, 2.5],
            [3, 4],
          ],
          last: 1700,
        },
      ],
      rejects: [{ index: 1, path: 'pair' }],
    },
  ],
});
