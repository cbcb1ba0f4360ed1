import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { z } from 'zod';
import type * as Library from 'oneshape';
import { generateOrders } from '../harness/orders.js';
import type * as Loader from '../infra/config-loader.js';
import { order } from './peers/orders-zod.js';
import { figure, median, target } from './workshop.js';

const ROUNDS = 21;
const ORDERS = 20_000;

/** `convert` beside compiled zod, on orders that are already parsed, in CPU time. */
export async function library(): Promise<void> {
  const orders = [...generateOrders(ORDERS)].map((json): unknown => JSON.parse(json));

  // The built package, as users get it.
  const built = (path: string): Promise<unknown> => import(new URL(`../dist/${path}`, import.meta.url).href);
  const { convert } = (await built('shared/index.js')) as typeof Library;
  const { loadConfig } = (await built('infra/config-loader.js')) as typeof Loader;
  const feed = loadConfig(fileURLToPath(new URL('orders-feed.ts', import.meta.url))).pipeline.feeds[0]!;

  // Without `strict`, a schema that zod cannot compile would silently be interpreted.
  const compiled = z.compile(order, { strict: true });
  const contenders: Record<string, (value: unknown) => unknown> = {
    'oneshape convert': (value) => {
      const result = convert(feed, value);
      return result.ok && result.value;
    },
    'zod, compiled': (value) => compiled.safeParse(value).data,
  };

  for (const value of orders) {
    const [ours, ...theirs] = Object.values(contenders).map((run) => run(value));
    assert.ok(ours);
    for (const other of theirs) assert.deepEqual(ours, other);
  }

  const times = new Map(Object.keys(contenders).map((name) => [name, [] as number[]]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, run] of Object.entries(contenders)) {
      const before = process.cpuUsage();
      for (const value of orders) assert.ok(run(value));
      const { user, system } = process.cpuUsage(before);
      times.get(name)!.push((user + system) / ORDERS);
    }
  }

  for (const [name, rounds] of times) figure(name, `${median(rounds).toFixed(2)} µs an order`);
  const [ours, theirs] = [...times.values()].map(median) as [number, number];
  target('  convert over compiled zod', theirs / ours, '×', { least: 1 });
}
