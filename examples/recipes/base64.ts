/**
 * A field is in base64
 *
 * The second record's data is gzipped too. What is inside is converted like any other value.
 *
 * @group Text
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'base64',
  record: c.object({ data: c.base64(c.object({ id: c.int() })) }),
  examples: [
    {
      drop: `{"data":"eyJJRCI6IjE3In0="}
{"data":"H4sIAAAAAAAAA6tWykxRsjK0qAUAizLymgkAAAA="}
{"data":"not base64"}
`,
      clean: [{ data: { id: 17 } }, { data: { id: 18 } }],
      rejects: [{ index: 2, path: 'data' }],
    },
  ],
});
