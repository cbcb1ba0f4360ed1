/**
 * Each key has a list of records
 *
 * The keys under "sent" are not known in advance. Each record gets the key of its list.
 *
 * @group Files and envelopes
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'lists-by-key',
  records: 'sent.*[*]',
  record: c.object({ id: c.int(), channel: c.string().from(c.source.recordKey) }),
  examples: [
    {
      drop: `{"sent":{"mail":[{"id":1},{"id":2}],"sms":[{"id":3}]}}`,
      clean: [
        { id: 1, channel: 'mail' },
        { id: 2, channel: 'mail' },
        { id: 3, channel: 'sms' },
      ],
    },
  ],
});
