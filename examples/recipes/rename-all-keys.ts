/**
 * Every key must be respelt
 *
 * "meta" is any JSON. Make every key in it PascalCase, at any depth, leaving values alone. Keys that would
 * collide are an issue.
 *
 * @group Shaping the output
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'rename-all-keys',
  record: c.object({ meta: c.json({ renameKeys: 'PascalCase' }) }),
  examples: [
    {
      drop: `{"meta":{"someKey":"someValue","inner_list":[{"deep_key":1}]}}
{"meta":{"a_b":1,"aB":2}}
`,
      clean: [{ meta: { SomeKey: 'someValue', InnerList: [{ DeepKey: 1 }] } }],
      rejects: [{ index: 1, path: 'meta' }],
    },
  ],
});
