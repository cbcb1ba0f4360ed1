/**
 * Keys that look alike are different fields
 *
 * "_id" is the database's own number, and must not stand in for a missing "id".
 *
 * @group Keys and nesting
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'exact-keys',
  record: c.object({ id: c.int().optional() }, { keys: 'exact' }),
  examples: [
    {
      drop: `{"_id":901,"id":7}
{"_id":902}
`,
      clean: [{ id: 7 }, { id: null }],
    },
  ],
});
