/**
 * A value points at another by its path
 *
 * Any value may be { "ref": "<dotted path from the root of the file>" }, pointing backward, forward or at
 * another reference. A cycle or a dead path is an issue. Text that looks like a date stays text.
 *
 * @group References and lookups
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'path-references',
  references: { key: 'ref' },
  record: c.object({ id: c.int(), about: c.json() }),
  examples: [
    {
      drop: `[{"id":1,"about":"2020-01-02T03:04:05+09:00"},{"id":2,"about":{"ref":"0.about"}},{"id":3,"about":{"ref":"3.about"}},{"id":4,"about":"last"},{"id":5,"about":{"ref":"4.about"}}]`,
      clean: [
        { id: 1, about: '2020-01-02T03:04:05+09:00' },
        { id: 2, about: '2020-01-02T03:04:05+09:00' },
        { id: 3, about: 'last' },
        { id: 4, about: 'last' },
      ],
      rejects: [{ index: 4, path: 'about' }],
    },
  ],
});
