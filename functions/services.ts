import type { SQSClient } from '@aws-sdk/client-sqs';
import { toPipeline, type Pipeline } from '../shared/feed/pipeline.js';
import { Bucket } from './aws/bucket.js';
import { createClients } from './aws/clients.js';
import { setting } from './environment.js';
import { Telemetry } from './telemetry.js';

/** What both functions work with. It lasts as long as the process. */
export interface Services {
  pipeline: Pipeline;
  dropPrefix: string;
  state: Bucket;
  sqs: SQSClient;
  partsQueueUrl: string;
  telemetry: Telemetry;
}

export function createServices(config: unknown): Services {
  const { s3, sqs } = createClients();
  return {
    pipeline: toPipeline(config),
    dropPrefix: setting('dropPrefix', ''),
    state: new Bucket(s3, setting('stateBucket')),
    sqs,
    partsQueueUrl: setting('partsQueueUrl'),
    telemetry: new Telemetry(setting('pipelineName')),
  };
}
