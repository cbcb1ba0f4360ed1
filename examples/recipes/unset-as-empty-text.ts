/**
 * An absent value must become empty text
 *
 * An old consumer wants "" where an int is absent, and never a made-up 0.
 *
 * @group Functions of your own
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'unset-as-empty-text',
  record: c.object({
    carrier: c
      .int()
      .optional()
      .map((carrier) => carrier ?? '', { schema: { anyOf: [{ type: 'integer' }, { const: '' }] } }),
  }),
  examples: [
    {
      drop: `{"carrier":5}
{"carrier":null}
`,
      clean: [{ carrier: 5 }, { carrier: '' }],
    },
  ],
});
