/**
 * Backslashes are not escaped
 *
 * The writer puts Windows paths into text as they are. Keep each backslash.
 *
 * @group Text that is not quite JSON
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'windows-paths',
  tolerate: ['backslashes'],
  record: c.object({ path: c.string() }),
  examples: [
    {
      drop: String.raw`{"path":"C:\Users\bob\new.txt"}`,
      clean: [{ path: String.raw`C:\Users\bob\new.txt` }],
    },
  ],
});
