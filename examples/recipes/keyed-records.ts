/**
 * The records are keyed by id
 *
 * The records are the values of the object at "users", and each key is the record's id.
 *
 * @group Files and envelopes
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'keyed-records',
  records: 'users.*',
  record: c.object({ id: c.string().from(c.source.recordKey), age: c.int() }),
  examples: [
    {
      drop: `{"users":{"u1":{"age":"31"},"u2":{"age":4}}}`,
      clean: [
        { id: 'u1', age: 31 },
        { id: 'u2', age: 4 },
      ],
    },
  ],
});
