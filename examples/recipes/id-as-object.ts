/**
 * A bare id must become an object
 *
 * A bare 32-bit id becomes an object, and may be absent. Overflow, a fraction or a list of ids is an
 * issue.
 *
 * @group Objects and ids
 */
import { c, defineFeed } from 'oneshape';

const int32 = c.int({ min: -(2 ** 31), max: 2 ** 31 - 1 });

export default defineFeed({
  name: 'id-as-object',
  record: c.object({ depot: c.object({ id: int32 }, { shorthand: 'id' }).from('depotId').optional() }),
  examples: [
    {
      drop: `{"depotId":123}
{"depotId":null}
{"depotId":2147483648}
{"depotId":[1,2]}
`,
      clean: [{ depot: { id: 123 } }, { depot: null }],
      rejects: [
        { index: 2, path: 'depot.id' },
        { index: 3, path: 'depot' },
      ],
    },
  ],
});
