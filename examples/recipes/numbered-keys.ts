/**
 * A list comes as an object with numbered keys
 *
 * A list sometimes arrives as an object keyed by position, with gaps. Give the items in numeric order.
 *
 * @group Lists and maps
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'numbered-keys',
  record: c.object({ rows: c.list(c.object({ v: c.string() })) }),
  examples: [
    {
      drop: `{"rows":[{"v":"a"}]}
{"rows":{"10":{"v":"c"},"2":{"v":"b"}}}
{"rows":{}}
`,
      clean: [{ rows: [{ v: 'a' }] }, { rows: [{ v: 'b' }, { v: 'c' }] }, { rows: [] }],
    },
  ],
});
