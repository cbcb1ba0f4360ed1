import { definePipeline } from 'oneshape';
import orders from './orders-feed.js';
import { peakMegabytes } from './peak-memory.js';

// This module is bundled into both functions, which lets them report on themselves.
if (process.env.AWS_LAMBDA_FUNCTION_NAME) {
  setInterval(() => console.log(`usage ${peakMegabytes()}`), 100).unref();
}

export default function pipelineWith(pack: boolean): ReturnType<typeof definePipeline> {
  return definePipeline({ feeds: [orders], subscriptions: { clean: { pack } } });
}
