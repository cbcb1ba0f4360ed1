/**
 * Nested fields belong in the parent
 *
 * Lift the two text fields of "size" into the parent, with no prefix.
 *
 * @group Keys and nesting
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'hoist-nested',
  record: c.object({ name: c.string(), w: c.string().from('size.w'), h: c.string().from('size.h') }),
  examples: [
    {
      drop: `{"name":"crate","size":{"w":"40","h":"30"}}
`,
      clean: [{ name: 'crate', w: '40', h: '30' }],
    },
  ],
});
