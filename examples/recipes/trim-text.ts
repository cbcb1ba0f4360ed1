/**
 * Text has stray white space
 *
 * Trim every text of the feed, except "code".
 *
 * @group Text
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'trim-text',
  text: { trim: true },
  record: c.object({ name: c.string(), aliases: c.list(c.string()), code: c.string({ trim: false }) }),
  examples: [
    {
      drop: String.raw`{"name":"  Ada ","aliases":[" A\t"],"code":" 01 "}
`,
      clean: [{ name: 'Ada', aliases: ['A'], code: ' 01 ' }],
    },
  ],
});
