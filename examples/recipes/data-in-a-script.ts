/**
 * The data is assigned to a variable, or passed to a callback
 *
 * The file is a script, or a JSONP reply. Read the value in it. Nothing is evaluated.
 *
 * @group Text that is not quite JSON
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'data-in-a-script',
  dialects: ['javascript'],
  record: c.object({ id: c.int() }),
  examples: [
    {
      drop: 'window.export.part0 = [{"id":1},{"id":2}];',
      clean: [{ id: 1 }, { id: 2 }],
    },
  ],
});
