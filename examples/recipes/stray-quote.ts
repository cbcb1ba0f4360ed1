/**
 * A record in a list has a stray quote
 *
 * Each record starts a line, so the reader can find the next one. Only the damaged record is rejected.
 *
 * @group Text that is not quite JSON
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'stray-quote',
  record: c.object({ name: c.string() }),
  examples: [
    {
      drop: `[
  {"name":"Lamp"},
  {"name":"Panel 24" matte"},
  {"name":"Desk"}
]`,
      clean: [{ name: 'Lamp' }, { name: 'Desk' }],
      rejects: [{ index: 1, code: 'syntax' }],
    },
  ],
});
