/**
 * A map comes as key-value pairs
 *
 * A map of text arrives as an object, as { Key, Value } objects, or as two-item arrays. A key given twice
 * with different values is an issue.
 *
 * @group Lists and maps
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'key-value-pairs',
  record: c.object({ tags: c.map(c.string(), { arrays: 'pairs' }) }),
  examples: [
    {
      drop: `{"tags":[{"Key":"env","Value":"prod"},{"Key":"tier","Value":2}]}
{"tags":[["env","dev"]]}
{"tags":{"env":"qa"}}
{"tags":[["a","1"],["a","2"]]}
`,
      clean: [{ tags: { env: 'prod', tier: '2' } }, { tags: { env: 'dev' } }, { tags: { env: 'qa' } }],
      rejects: [{ index: 3, path: 'tags.a' }],
    },
  ],
});
