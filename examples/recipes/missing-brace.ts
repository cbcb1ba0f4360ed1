/**
 * A line is broken
 *
 * One line lost a closing brace. It alone is rejected.
 *
 * @group Text that is not quite JSON
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'missing-brace',
  record: c.object({ repo: c.object({ url: c.string() }), n: c.int() }),
  examples: [
    {
      drop: `{"repo":{"url":"a"},"n":1}
{"repo":{"url":"b","n":2}
{"repo":{"url":"c"},"n":3}
`,
      clean: [
        { repo: { url: 'a' }, n: 1 },
        { repo: { url: 'c' }, n: 3 },
      ],
      rejects: [{ index: 1, path: '' }],
    },
  ],
});
