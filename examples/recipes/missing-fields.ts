/**
 * Fields are missing
 *
 * id is required. A missing "mandatory" is false, and a missing note is null.
 *
 * @group Missing and null values
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'missing-fields',
  record: c.object({ id: c.int(), mandatory: c.boolean().default(false), note: c.string().optional() }),
  examples: [
    {
      drop: `{"id":4,"mandatory":true,"note":"n"}
{"id":7}
{"mandatory":true}
`,
      clean: [
        { id: 4, mandatory: true, note: 'n' },
        { id: 7, mandatory: false, note: null },
      ],
      rejects: [{ index: 2, path: 'id' }],
    },
  ],
});
