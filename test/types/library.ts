import { parse as powertoolsParse } from '@aws-lambda-powertools/parser';
import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { expectTypeOf } from 'expect-type';
import { c, convert, defineFeed, parse, read, stringify } from 'oneshape';

const order = c.object({ id: c.int(), note: c.string().optional() });
const feed = defineFeed({ name: 'orders', record: order, omitNulls: true });
type Order = { id: number; note: string | null };

const converted = convert(order, undefined);
if (converted.ok) expectTypeOf(converted.value).toEqualTypeOf<Order>();
else expectTypeOf(converted.issues[0]!.path).toBeString();
// @ts-expect-error Only a result that is ok has a value.
void converted.value;

const parsed = parse(feed, Buffer.from(''), { key: 'a.json', lookups: { 'units.json': '{}' } });
if (parsed.ok) expectTypeOf(parsed.value).toEqualTypeOf<{ id: number; note?: string }>();
// @ts-expect-error An object is for convert().
parse(order, { id: 1 });

for await (const result of read(feed, process.stdin)) {
  if (result.ok) expectTypeOf(result.value.id).toBeNumber();
  else expectTypeOf(result.reject.line).toBeNumber();
}
expectTypeOf(stringify(converted)).toBeString();

expectTypeOf(order).toExtend<StandardSchemaV1<unknown, Order> & StandardJSONSchemaV1<unknown, Order>>();
expectTypeOf(feed).toExtend<StandardSchemaV1 & StandardJSONSchemaV1>();
expectTypeOf<StandardSchemaV1.InferOutput<typeof feed>>().toEqualTypeOf<{ id: number; note?: string }>();
expectTypeOf(powertoolsParse({}, undefined, order)).toEqualTypeOf<Order>();
