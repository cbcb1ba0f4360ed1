import { createConsumer } from 'oneshape/consumer';
import type { orders } from '../orders/feed.js';

/** A Lambda for a subscription's queue, packed or not. Only the feed's type is imported, not its code. */
export const handler = createConsumer<typeof orders>((order, event) => {
  // A record can arrive twice, with the same `event.id`: a real invoice would be stored under that key.
  const items = order.lines.reduce((sum, line) => sum + line.qty, 0);
  console.log(JSON.stringify({ invoice: event.id, order: order.id, items }));
});
