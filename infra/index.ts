export { OneshapePipeline } from './pipeline.js';
export type { FunctionSettings, OneshapePipelineProps } from './props.js';
export type { ConsumerOptions, PipelineSubscription } from './subscription.js';
