/**
 * Nested keys must become top-level ones
 *
 * The consumer reads top-level keys only. Flatten a record of any shape, joining names with "_" and
 * leaving arrays whole. A collision is an issue.
 *
 * @group Shaping the output
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'flatten',
  record: c.json({ flatten: '_' }),
  examples: [
    {
      drop: `{"id":1,"ship":{"to":{"city":"Oslo"},"legs":[{"n":1}]}}
{"a_b":1,"a":{"b":2}}
`,
      clean: [{ id: 1, ship_to_city: 'Oslo', ship_legs: [{ n: 1 }] }],
      rejects: [{ index: 1, path: '' }],
    },
  ],
});
