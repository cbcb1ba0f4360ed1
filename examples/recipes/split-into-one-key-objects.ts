/**
 * An object must become a list of one-key objects
 *
 * The reverse: the consumer wants { title, owner } as an array of one-key objects.
 *
 * @group Functions of your own
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'split-into-one-key-objects',
  record: c.object({
    args: c
      .object({ title: c.string(), owner: c.string() })
      .map(({ title, owner }) => [{ title }, { owner }], {
        schema: { type: 'array', items: { type: 'object', additionalProperties: { type: 'string' } } },
      }),
  }),
  examples: [
    {
      drop: `{"args":{"title":"T","owner":"ops"}}
`,
      clean: [{ args: [{ title: 'T' }, { owner: 'ops' }] }],
    },
  ],
});
