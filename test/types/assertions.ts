import { expectTypeOf } from 'expect-type';
import { c, defineFeed, definePipeline, type Converter, type Infer, type Json } from 'oneshape';
import { orders, type Order } from '../../examples/orders/feed.js';
import type firestore from '../../examples/recipes/firestore-export.js';
import type flags from '../../examples/recipes/flags.js';
import type byJsonType from '../../examples/recipes/key-by-json-type.js';
import type omitNulls from '../../examples/recipes/omit-nulls.js';
import type rules from '../../examples/recipes/recursive-rules.js';
import type fallback from '../../examples/recipes/tagged-with-fallback.js';

expectTypeOf<Order>().toEqualTypeOf<{
  id: number;
  customer: { id: string; name: string | null };
  placedAt: string;
  tags: string[];
  lines: { sku: string; qty: number; price: string }[];
  payment: { kind: 'card'; last4: string } | { kind: 'invoice'; days: number };
}>();

type Rule = { field: string; value: string } | { operator: string; rules: Rule[] };
expectTypeOf<Infer<typeof rules>>().toEqualTypeOf<Rule>();
expectTypeOf<Infer<typeof flags>>().toEqualTypeOf<{ access?: ('read' | 'write')[] }>();
expectTypeOf<Infer<typeof byJsonType>>().toEqualTypeOf<{
  title: string;
  type_id?: number;
  type_code?: string;
}>();
expectTypeOf<Infer<typeof omitNulls>>().toEqualTypeOf<{
  carrier?: number;
  pager?: number;
  backup?: { carrier?: number; pager?: number };
}>();
expectTypeOf<Infer<typeof fallback>>().toEqualTypeOf<
  { type: 'sum'; rules: { op: string; value: number }[] } | { type: string; rule: string }
>();

export const mixed = defineFeed({
  name: 'mixed',
  record: c.object({
    speed: c.enum(['slow', 'fast']).default('slow'),
    sizes: c.list(c.int().optional().omitIf(null)),
    extra: c.map(c.json()),
    length: c
      .string()
      .map((text) => text.length)
      .optional(),
    either: c.byType({ number: c.int(), boolean: c.constant('yes') }),
  }),
});
expectTypeOf<Infer<typeof mixed>>().toEqualTypeOf<{
  speed: 'slow' | 'fast';
  sizes: number[];
  extra: Record<string, Json>;
  length: number | null;
  either: number | 'yes';
}>();

export const sparse = defineFeed({
  name: 'sparse',
  omitNulls: true,
  record: c.object({ any: c.json(), all: c.list(c.object({ n: c.int().optional() })) }),
});
expectTypeOf<Infer<typeof sparse>['all']>().toEqualTypeOf<{ n?: number }[]>();

export const open = defineFeed({
  name: 'open',
  omitNulls: true,
  record: c.object(
    { id: c.int(), note: c.string().optional(), sizes: c.map(c.int().optional()) },
    { unknown: 'keep' },
  ),
});
expectTypeOf<Infer<typeof open>['id']>().toEqualTypeOf<number>();
expectTypeOf<Infer<typeof open>['note']>().toEqualTypeOf<string | undefined>();
expectTypeOf<Infer<typeof open>['sizes']>().toEqualTypeOf<Record<string, number>>();
expectTypeOf({ id: 1, sizes: {}, other: [true] }).toExtend<Infer<typeof open>>();

expectTypeOf(c.custom((raw) => raw).pipe(c.int().optional())).toEqualTypeOf<Converter<number | null>>();
expectTypeOf(c.string().omitIf('').pipe(c.int())).toEqualTypeOf<Converter<number | undefined>>();
expectTypeOf(c.enum(['open', 'other']).catch('other')).toEqualTypeOf<Converter<'open' | 'other'>>();
expectTypeOf(c.int().optional().catch(null)).toEqualTypeOf<Converter<number | null>>();
expectTypeOf(c.number().nulls(Infinity, -Infinity)).toEqualTypeOf<Converter<number>>();
expectTypeOf(c.object({ px: c.decimal() }, { arrays: 'positions' })).toEqualTypeOf<
  Converter<{ px: string }>
>();
expectTypeOf(c.object({ id: c.int() }, { keys: 'exact' })).toEqualTypeOf<Converter<{ id: number }>>();
expectTypeOf<Infer<typeof firestore>>().toEqualTypeOf<{ qty: number; tags: string[]; note: string | null }>();

definePipeline({
  feeds: [orders, mixed],
  subscriptions: {
    one: { feeds: [orders], where: (record) => expectTypeOf(record).toEqualTypeOf<Order>() },
    all: { where: (record) => expectTypeOf(record).toEqualTypeOf<Order | Infer<typeof mixed>>() },
    packed: { pack: true },
  },
});

// @ts-expect-error The shorthand must name a field.
c.object({ id: c.int() }, { shorthand: 'name' });
// @ts-expect-error A default is a clean value.
c.int().default('0');
// @ts-expect-error So is what stands for a bad value.
c.int().catch(null);
// @ts-expect-error It takes a converter; a function goes to .map().
c.int().pipe(String);
// @ts-expect-error Keys match loosely unless they are exact.
c.object({}, { keys: 'loose' });
// @ts-expect-error An alias stands for a member.
c.enum(['a'], { aliases: { b: 'c' } });
// @ts-expect-error A case is an object.
c.tagged('kind', { a: c.int() });
// @ts-expect-error `text` is no JSON type.
c.byType({ text: c.string() });
