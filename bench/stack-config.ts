import { definePipeline } from 'oneshape';
import orders from './orders-feed.js';
import { reportUsage } from './report-usage.js';

// This module is bundled into both functions, which lets them report on themselves.
reportUsage();

export default function pipelineWith(pack: boolean): ReturnType<typeof definePipeline> {
  return definePipeline({ feeds: [orders], subscriptions: { clean: { pack } } });
}
