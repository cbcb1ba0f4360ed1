/**
 * A value can be anything
 *
 * A custom field's value may be anything, and must come out as it went in.
 *
 * @group Several shapes
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'any-value',
  record: c.object({ fields: c.list(c.object({ name: c.string(), value: c.json() })) }),
  examples: [
    {
      drop: `{"fields":[{"name":"a","value":"t"},{"name":"b","value":["x"]},{"name":"c","value":{"kind":"user","id":"12"}}]}
`,
      clean: [
        {
          fields: [
            { name: 'a', value: 't' },
            { name: 'b', value: ['x'] },
            { name: 'c', value: { kind: 'user', id: '12' } },
          ],
        },
      ],
    },
  ],
});
