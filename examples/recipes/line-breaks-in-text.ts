/**
 * Text has real line breaks
 *
 * A note of several lines was written with no escapes. Keep its line breaks.
 *
 * @group Text that is not quite JSON
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'line-breaks-in-text',
  tolerate: ['line-breaks'],
  record: c.object({ id: c.int(), note: c.string() }),
  examples: [
    {
      drop: `{"id":1,"note":"Ring twice.
Mind the dog."}
{"id":2,"note":"ok"}`,
      clean: [
        { id: 1, note: 'Ring twice.\nMind the dog.' },
        { id: 2, note: 'ok' },
      ],
    },
  ],
});
