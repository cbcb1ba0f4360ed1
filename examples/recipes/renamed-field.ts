/**
 * A field has two names
 *
 * One version of a service sends "value" with one item, the next sends "values" with several. One of the
 * two is required.
 *
 * @group Keys and nesting
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'renamed-field',
  record: c.object({ values: c.list(c.object({ n: c.int() })).from('values', 'value') }),
  examples: [
    {
      drop: `{"value":{"n":1}}
{"values":[{"n":2},{"n":3}]}
{}
`,
      clean: [{ values: [{ n: 1 }] }, { values: [{ n: 2 }, { n: 3 }] }],
      rejects: [{ index: 2, path: 'values' }],
    },
  ],
});
