/**
 * Flags come as a bit mask or as names
 *
 * Flags (read 2, write 4) arrive as a bit mask, a list or comma-separated names. Give a list in declared
 * order, and no key when none is set.
 *
 * @group Numbers, dates and enums
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'flags',
  record: c.object({ access: c.flags({ read: 2, write: 4 }).default([]).omitIf([]) }),
  examples: [
    {
      drop: `{"access":6}
{"access":"Write, Read"}
{"access":["write"]}
{"access":0}
{"access":8}
`,
      clean: [{ access: ['read', 'write'] }, { access: ['read', 'write'] }, { access: ['write'] }, {}],
      rejects: [{ index: 4, path: 'access' }],
    },
  ],
});
