/**
 * A number and a text mean different things
 *
 * A numeric "id" is our own id; a textual one, even of digits, is the source's id. The other field is
 * null.
 *
 * @group Several shapes
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'meaning-by-json-type',
  record: c.object({
    id: c.byType({ number: c.int(), string: c.constant(null) }),
    sourceId: c.byType({ number: c.constant(null), string: c.string() }).from('id'),
  }),
  examples: [
    {
      drop: `{"id":123}
{"id":"456"}
`,
      clean: [
        { id: 123, sourceId: null },
        { id: null, sourceId: '456' },
      ],
    },
  ],
});
