/**
 * The text is a JavaScript literal
 *
 * A page script wrote this: array holes and undefined mean null. data is any JSON. Nothing is ever
 * evaluated.
 *
 * @group Dialects
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'javascript-literals',
  dialects: ['javascript'],
  record: c.object({ data: c.json() }),
  examples: [
    {
      drop: `{data: [1,,'a',undefined]}
{data: alert(1)}
`,
      clean: [{ data: [1, null, 'a', null] }],
      rejects: [{ index: 1, path: '' }],
    },
  ],
});
