/**
 * A key is repeated
 *
 * The source repeats a key to make a list of text. On the int "order", a repeat with another value is an
 * issue.
 *
 * @group Keys and nesting
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'repeated-keys',
  record: c.object({ order: c.int(), options: c.list(c.string()).from('option') }),
  examples: [
    {
      drop: `{"order":1,"option":"a","option":"b"}
{"order":2,"order":2,"option":"c"}
{"order":3,"order":4,"option":"d"}
`,
      clean: [
        { order: 1, options: ['a', 'b'] },
        { order: 2, options: ['c'] },
      ],
      rejects: [{ index: 2, path: 'order' }],
    },
  ],
});
