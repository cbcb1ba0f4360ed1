import type { S3ClientConfig } from '@aws-sdk/client-s3';
import { MAX_ATTEMPTS } from '../backoff.js';

/** In milliseconds. By default the SDK would wait on a dead connection until the function timed out. */
export const TIMEOUTS = { connectionTimeout: 5_000, socketTimeout: 20_000 };

/** Whatever is left out comes from the environment. */
export interface Connection {
  endpoint?: string;
  region?: string;
  credentials?: { accessKeyId: string; secretAccessKey: string };
}

interface ClientSettings extends Connection {
  maxAttempts: number;
  requestHandler: typeof TIMEOUTS;
}

export function clientSettings(connection: Connection): ClientSettings {
  return {
    ...connection,
    maxAttempts: MAX_ATTEMPTS,
    requestHandler: { ...TIMEOUTS },
  };
}

export function s3Settings(connection: Connection): S3ClientConfig {
  return {
    ...clientSettings(connection),
    forcePathStyle: Boolean(connection.endpoint ?? process.env.AWS_ENDPOINT_URL),
    // The signature already covers a write's SHA-256. A read's checksum is worked out in plain
    // JavaScript, which is slower than framing, and is lost anyway when a body is reopened.
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
    // It would cost each part a round trip and a new connection.
    expectContinueHeader: false,
  };
}
