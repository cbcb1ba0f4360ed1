import { c, defineFeed, type Infer } from 'oneshape';

const line = c.object({ sku: c.string(), qty: c.int({ min: 1 }), price: c.decimal({ scale: 2 }) });

export const orders = defineFeed({
  name: 'orders',
  record: c.object({
    id: c.int(),
    customer: c.object({ id: c.string(), name: c.string().optional() }, { shorthand: 'id' }),
    placedAt: c.timestamp(),
    tags: c.list(c.string(), { split: ',' }).default([]),
    lines: c.list(line).from('lines', 'item'),
    payment: c.tagged('kind', {
      card: c.object({ last4: c.string() }),
      invoice: c.object({ days: c.int() }),
    }),
  }),
  examples: [
    {
      name: 'an order from the old shop',
      drop: '{"ID":"7","customer":"c9","placed_at":1709618820,"tags":"","item":{"sku":"A1","qty":"2","price":9.5},"payment":{"kind":"INVOICE","days":"30"}}',
      clean: [
        {
          id: 7,
          customer: { id: 'c9', name: null },
          placedAt: '2024-03-05T06:07:00.000Z',
          tags: [],
          lines: [{ sku: 'A1', qty: 2, price: '9.50' }],
          payment: { kind: 'invoice', days: 30 },
        },
      ],
    },
  ],
});

export type Order = Infer<typeof orders>;
