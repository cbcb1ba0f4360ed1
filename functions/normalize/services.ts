import { createServices, type Services } from '../services.js';
import { LookupCache } from './lookup-cache.js';
import { SubscriptionQueues } from './subscription-queues.js';

export interface Normalize extends Services {
  lookups: LookupCache;
  queues: SubscriptionQueues;
}

export function createNormalize(config: unknown): Normalize {
  const services = createServices(config);
  return {
    ...services,
    lookups: new LookupCache(services.state),
    queues: new SubscriptionQueues(services.sqs),
  };
}
