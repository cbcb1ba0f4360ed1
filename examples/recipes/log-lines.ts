/**
 * Each line has a time or level before its record
 *
 * The drop is a log. Start each record at the first brace of its line.
 *
 * @group Text that is not quite JSON
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'log-lines',
  tolerate: ['line-prefix'],
  record: c.object({ id: c.int() }),
  examples: [
    {
      drop: `2024-03-05T06:07:00Z shop.orders {"id":1}
[INFO] 06:07:01 {"id":2}`,
      clean: [{ id: 1 }, { id: 2 }],
    },
  ],
});
