import { z } from 'zod';

// The normalization of orders-feed.ts, for just the spellings that the generator writes.

// `z.coerce` would keep the schema from being compiled.
const int = z.preprocess((value) => (typeof value === 'string' ? Number(value) : value), z.int());
const money = z.union([z.string().regex(/^\d+\.\d\d$/), z.number().transform((amount) => amount.toFixed(2))]);
const line = z.object({ sku: z.string(), qty: int, price: money });

function toDate(value: unknown): Date {
  if (typeof value === 'number') return new Date(value * 1000);
  const dotnet = /^\/Date\((\d+)\)\/$/.exec(String(value));
  return new Date(dotnet ? Number(dotnet[1]) : String(value));
}

export const order = z.object({
  id: int,
  customer: z.preprocess(
    (value) => (typeof value === 'string' ? { id: value } : value),
    z.object({ id: z.string(), name: z.string().nullable().default(null) }),
  ),
  placedAt: z.preprocess(toDate, z.date()).transform((date) => date.toISOString()),
  paid: z.preprocess((value) => (value === 'true' ? true : value === 'false' ? false : value), z.boolean()),
  tags: z.preprocess(
    (value) => (typeof value !== 'string' ? value : value === '' ? [] : value.split(',')),
    z.array(z.string()),
  ),
  note: z.string().nullable(),
  lines: z.preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(line)),
  payment: z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('card'), last4: z.string() }),
    z.object({ kind: z.literal('invoice'), days: int }),
  ]),
});
