export { createConsumer, type Consumer } from './create-consumer.js';
export { decodeMessage, type DecodeOptions, type RecordEvent } from './decode-message.js';
