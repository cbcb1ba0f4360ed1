/**
 * A backslash and an n stand between the records
 *
 * The writer escaped its own line breaks. That needs no option.
 *
 * @group Text that is not quite JSON
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'written-out-newlines',
  record: c.object({ id: c.int() }),
  examples: [
    {
      drop: String.raw`{"id":1}\n{"id":2}`,
      clean: [{ id: 1 }, { id: 2 }],
    },
  ],
});
