/**
 * The clean key depends on the JSON type
 *
 * The consumer wants "type_id" when the type is a number and "type_code" when it is text, never both.
 *
 * @group Several shapes
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'key-by-json-type',
  record: c.object({
    title: c.string(),
    type_id: c
      .byType({ number: c.int(), string: c.constant(null) })
      .from('type')
      .omitIf(null),
    type_code: c
      .byType({ number: c.constant(null), string: c.string() })
      .from('type')
      .omitIf(null),
  }),
  examples: [
    {
      drop: `{"title":"a","type":26}
{"title":"b","type":"memo"}
`,
      clean: [
        { title: 'a', type_id: 26 },
        { title: 'b', type_code: 'memo' },
      ],
    },
  ],
});
