/**
 * The records are in a list inside a list
 *
 * Each line of each order is a record. It takes "no" from its own order, and "shop" from the top.
 *
 * @group Files and envelopes
 */
import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'nested-lists',
  records: 'orders.lines',
  record: c.object({
    shop: c.string().from(c.source.envelope('shop')),
    order: c.string().from(c.source.envelope('orders.no')),
    sku: c.string(),
  }),
  examples: [
    {
      drop: `{"shop":"north","orders":[
  {"no":"A-1","lines":[{"sku":"pen"},{"sku":"ink"}]},
  {"lines":[{"sku":"pad"}],"no":"A-2"}
]}`,
      clean: [
        { shop: 'north', order: 'A-1', sku: 'pen' },
        { shop: 'north', order: 'A-1', sku: 'ink' },
        { shop: 'north', order: 'A-2', sku: 'pad' },
      ],
    },
  ],
});
