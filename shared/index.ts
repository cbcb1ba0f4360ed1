export * as c from './converters/index.js';
export type { Converter } from './core/converter.js';
export type { Context } from './core/user-code.js';
export { defineFeed, type Feed, type Infer } from './feed/feed.js';
export { definePipeline, type Pipeline } from './feed/pipeline.js';
export { ExactNumber } from './json/exact-number.js';
export type { Json } from './json/js-values.js';
