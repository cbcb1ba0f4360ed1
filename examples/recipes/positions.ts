/**
 * An array stands for an object
 *
 * Each bid is [price, quantity], or an object with those fields. A further item is an unknown field.
 *
 * @group Objects and ids
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'positions',
  record: c.object({ bids: c.list(c.object({ price: c.decimal(), qty: c.int() }, { arrays: 'positions' })) }),
  examples: [
    {
      drop: `{"bids":[["1.5",3],{"price":1.4,"qty":"9"}]}
{"bids":[["1.5"]]}
`,
      clean: [
        {
          bids: [
            { price: '1.5', qty: 3 },
            { price: '1.4', qty: 9 },
          ],
        },
      ],
      rejects: [{ index: 1, path: 'bids[0].qty' }],
    },
  ],
});
