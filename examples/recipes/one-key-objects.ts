/**
 * An object comes as a list of one-key objects
 *
 * An object arrives as an array of one-key objects, sometimes with [] as filler. Merge them. title and
 * owner are required.
 *
 * @group Objects and ids
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'one-key-objects',
  record: c.object({ args: c.object({ title: c.string(), owner: c.string() }, { arrays: 'merge' }) }),
  examples: [
    {
      drop: `{"args":[{"title":"T"},[],{"owner":"ops"}]}
{"args":{"title":"U","owner":"dev"}}
{"args":[{"title":"A"},{"title":"B"},{"owner":"x"}]}
`,
      clean: [{ args: { title: 'T', owner: 'ops' } }, { args: { title: 'U', owner: 'dev' } }],
      rejects: [{ index: 2, path: 'args.title' }],
    },
  ],
});
