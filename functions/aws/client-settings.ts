import type { S3ClientConfig } from '@aws-sdk/client-s3';
import { MAX_ATTEMPTS } from '../backoff.js';

export const CLIENT_SETTINGS = {
  maxAttempts: MAX_ATTEMPTS,
  // By default the SDK would wait on a dead connection until the function timed out.
  requestHandler: { connectionTimeout: 5_000, socketTimeout: 20_000 },
};

/** The endpoint, region and credentials come from the environment. */
export function s3Settings(): S3ClientConfig {
  return {
    ...CLIENT_SETTINGS,
    forcePathStyle: Boolean(process.env.AWS_ENDPOINT_URL),
    // The signature already covers a write's SHA-256. A read's checksum is worked out in plain
    // JavaScript, which is slower than framing, and is lost anyway when a body is reopened.
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
    // It would cost each part a round trip and a new connection.
    expectContinueHeader: false,
  };
}
