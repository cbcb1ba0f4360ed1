/**
 * A bad value should not cost the record
 *
 * An unknown status becomes "other", and an unreadable age becomes null. The receipt counts each as
 * caught. A missing status is still an issue.
 *
 * @group Missing and null values
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'catch',
  record: c.object({ status: c.enum(['open', 'other']).catch('other'), age: c.int().optional().catch(null) }),
  examples: [
    {
      drop: `{"status":"OPEN","age":"41"}
{"status":"paused","age":"about forty"}
{"age":7}
`,
      clean: [
        { status: 'open', age: 41 },
        { status: 'other', age: null },
      ],
      rejects: [{ index: 2, path: 'status' }],
    },
  ],
});
