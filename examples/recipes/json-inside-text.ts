/**
 * An object comes as JSON inside text
 *
 * An object with an int n was serialized twice, so that it arrives as text.
 *
 * @group Objects and ids
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'json-inside-text',
  record: c.object({ info: c.object({ n: c.int() }) }),
  examples: [
    {
      drop: String.raw`{"info":{"n":1}}
{"info":"{\"n\":\"2\"}"}
{"info":"{\"n\":"}
`,
      clean: [{ info: { n: 1 } }, { info: { n: 2 } }],
      rejects: [{ index: 2, path: 'info' }],
    },
  ],
});
