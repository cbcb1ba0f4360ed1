/**
 * The files come in a zip archive
 *
 * No option is needed. Write the feed for one file of the archive, like the one shown here. Each is read as
 * if it were dropped alone, and the archive gets one receipt. To pass over a README in it, add that to
 * "ignore" in the pipeline.
 *
 * @group Files and envelopes
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'zip-archive',
  match: 'exports/*.zip',
  record: c.object({ id: c.int() }),
  examples: [
    {
      drop: `[{"id":1},{"id":"2"}]`,
      clean: [{ id: 1 }, { id: 2 }],
    },
  ],
});
