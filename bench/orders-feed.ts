import { c, defineFeed } from 'oneshape';

export default defineFeed({
  name: 'orders',
  record: c.object({
    id: c.int(),
    customer: c.object({ id: c.string(), name: c.string().optional() }, { shorthand: 'id' }),
    placedAt: c.timestamp(),
    paid: c.boolean(),
    tags: c.list(c.string(), { split: ',' }).default([]),
    note: c.string().optional(),
    lines: c.list(c.object({ sku: c.string(), qty: c.int(), price: c.decimal({ scale: 2 }) })),
    payment: c.tagged('kind', {
      card: c.object({ last4: c.string() }),
      invoice: c.object({ days: c.int() }),
    }),
  }),
});
