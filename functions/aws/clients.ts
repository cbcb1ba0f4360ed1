import { S3Client } from '@aws-sdk/client-s3';
import { SQSClient } from '@aws-sdk/client-sqs';
import { clientSettings, s3Settings, type Connection } from './client-settings.js';
import { nameFaults } from './named-faults.js';
import { Sha256 } from './sha256.js';

export interface Clients {
  s3: S3Client;
  sqs: SQSClient;
}

export function createClients(connection: Connection = {}): Clients {
  const s3 = new S3Client({ ...s3Settings(connection), sha256: Sha256, cacheMiddleware: true });
  // The signature already covers each body's SHA-256.
  const sqs = new SQSClient({ ...clientSettings(connection), sha256: Sha256, md5: false });
  s3.middlewareStack.add(nameFaults);
  sqs.middlewareStack.add(nameFaults);
  return { s3, sqs };
}
