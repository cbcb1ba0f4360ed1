import { S3Client } from '@aws-sdk/client-s3';
import { SQSClient } from '@aws-sdk/client-sqs';
import { clientSettings, s3Settings, type Connection } from './client-settings.js';

export interface Clients {
  s3: S3Client;
  sqs: SQSClient;
}

export function createClients(connection: Connection = {}): Clients {
  return {
    s3: new S3Client(s3Settings(connection)),
    // The signature already covers each body's SHA-256.
    sqs: new SQSClient({ ...clientSettings(connection), md5: false }),
  };
}
