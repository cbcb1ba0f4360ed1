/**
 * The records are inside a text field
 *
 * SNS passes a message on as text. The path goes on into the JSON in it.
 *
 * @group Files and envelopes
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'records-in-text',
  records: 'Message.Records',
  record: c.object({ id: c.int() }),
  examples: [
    {
      drop: `{"Type":"Notification","Message":"{\\"Records\\":[{\\"id\\":1},{\\"id\\":2}]}"}`,
      clean: [{ id: 1 }, { id: 2 }],
    },
  ],
});
