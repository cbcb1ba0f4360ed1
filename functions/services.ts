import { S3Client } from '@aws-sdk/client-s3';
import { SQSClient } from '@aws-sdk/client-sqs';
import { toPipeline, type Pipeline } from '../shared/feed/pipeline.js';
import { Bucket } from './aws/bucket.js';
import { CLIENT_SETTINGS, s3Settings } from './aws/client-settings.js';
import { setting } from './environment.js';
import { Telemetry } from './telemetry.js';

/** What both functions work with. It lasts as long as the process. */
export interface Services {
  pipeline: Pipeline;
  dropPrefix: string;
  state: Bucket;
  sqs: SQSClient;
  telemetry: Telemetry;
}

export function createServices(config: unknown): Services {
  return {
    pipeline: toPipeline(config),
    dropPrefix: setting('dropPrefix', ''),
    state: new Bucket(new S3Client(s3Settings()), setting('stateBucket')),
    // The signature already covers each body's SHA-256.
    sqs: new SQSClient({ ...CLIENT_SETTINGS, md5: false }),
    telemetry: new Telemetry(setting('pipelineName')),
  };
}
