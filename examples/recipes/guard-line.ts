/**
 * The first line is a few stray brackets
 *
 * Some servers write that line to keep a reply from being run as a script. It needs no option.
 *
 * @group Text that is not quite JSON
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'guard-line',
  record: c.object({ id: c.int() }),
  examples: [
    {
      drop: `)]}'
[{"id":1},{"id":2}]`,
      clean: [{ id: 1 }, { id: 2 }],
    },
  ],
});
