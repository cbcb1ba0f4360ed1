import { definePipeline } from 'oneshape';
import { orders } from './examples/orders/feed.js';

export default definePipeline({
  feeds: [orders],
  subscriptions: { billing: { feeds: [orders] }, archive: { pack: true } },
});
