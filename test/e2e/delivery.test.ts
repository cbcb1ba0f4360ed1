import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { jest } from '@jest/globals';
import { decodeMessage } from 'oneshape/consumer';
import { startLocalStack, type LocalStack } from '../../cli/local/stack.js';
import { handler as billing } from '../../examples/consumer/billing.js';
import { root } from '../../harness/scratch.js';
import { eventsIn } from '../functions/support/events.js';
import { range } from '../functions/support/items.js';
import { isS3, startProxy, type Proxy } from '../functions/support/proxy.js';
import { drain, put, receipts, writeConfig } from './support/stack.js';

const config = writeConfig(`
  import { orders } from ${JSON.stringify(`${root}examples/orders/feed.ts`)};
  export default definePipeline({
    feeds: [orders],
    subscriptions: { billing: { where: (order) => order.id < 0 }, archive: { pack: true } },
  });`);

const order = (id: number, name = 'Zoë') => ({
  id: String(id),
  customer: { id: 7, name },
  placed_at: 1709618820,
  item: { sku: 'A1', qty: '2', price: 9.5 },
  payment: { kind: 'INVOICE', days: '30' },
});

let stack: LocalStack;
let proxy: Proxy;
let partsBegun = 0;
let begunDuringFirst = 0;

/** Holds the first part back until another has begun, which cannot happen if parts run in turn. */
async function notePartBegun() {
  if (++partsBegun > 1) return;
  for (let waited = 0; partsBegun === 1 && waited < 15_000; waited += 20) await sleep(20);
  begunDuringFirst = partsBegun - 1;
}

beforeAll(async () => {
  stack = await startLocalStack({
    config,
    functionEndpoint: async (emulator) => {
      proxy = await startProxy(emulator, async (request, forward) => {
        if (isS3(request, 'GetObject', 'parts/')) await notePartBegun();
        return forward();
      });
      return proxy.endpoint;
    },
  });
  // The example consumer makes its own client, from the environment.
  Object.assign(process.env, {
    AWS_ENDPOINT_URL: stack.endpoint,
    AWS_ENDPOINT_URL_S3: stack.endpoint,
    AWS_REGION: stack.deployment.region,
    AWS_ACCESS_KEY_ID: 'test',
    AWS_SECRET_ACCESS_KEY: 'test',
  });
  delete process.env.AWS_PROFILE;
});
afterAll(async () => {
  await stack.stop();
  await proxy.stop();
});

const take = (subscription: string) => drain(stack, stack.deployment.subscriptions[subscription].queueUrl);

test('one gzipped array of 60,000 orders is split into parts that run side by side', async () => {
  await put(stack, 'orders/many', gzipSync(JSON.stringify(range(60_000).map((id) => order(id)))));
  await stack.idle();

  expect(await receipts(stack)).toMatchObject([{ status: 'clean', read: 60_000, run: { partCount: 12 } }]);
  expect(begunDuringFirst).toBeGreaterThan(0);
  const ids = eventsIn<{ id: number }>(await take('archive')).map(({ data }) => data.id);
  expect(ids.sort((one, other) => one - other)).toEqual(range(60_000));
});

test.each(['billing', 'archive'])(
  'a 1.5 MB record and one that holds U+FFFF reach the %s consumer whole',
  async (name) => {
    await Promise.all([take('billing'), take('archive')]);
    const names = ['é'.repeat(750_000), 'not a character: \uffff'];
    await put(stack, `orders/${name}`, JSON.stringify([order(-1, names[0]), order(-2, names[1])]));
    await stack.idle();
    const bodies = await take(name);

    const events = (await Promise.all(bodies.map((body) => decodeMessage(body)))).flat();
    events.sort((one, other) => other.data.id - one.data.id);
    expect(events.map(({ data }) => data.customer.name)).toEqual(names);

    const invoices: unknown[] = [];
    const log = jest.spyOn(console, 'log').mockImplementation((line) => invoices.push(JSON.parse(line)));
    const response = await billing({ Records: bodies.map((body) => ({ messageId: 'message', body })) });
    log.mockRestore();
    expect(response).toEqual({ batchItemFailures: [] });
    expect(new Set(invoices)).toEqual(
      new Set(events.map(({ id, data }) => ({ invoice: id, order: data.id, items: 2 }))),
    );
  },
);
