import { S3Client } from '@aws-sdk/client-s3';
import { SQSClient } from '@aws-sdk/client-sqs';
import { CLIENT_SETTINGS } from '../functions/aws/client-settings.js';
import type { Deployment } from '../infra/outputs.js';

export interface Clients {
  s3: S3Client;
  sqs: SQSClient;
}

/** The emulator checks no signature, but an SDK without credentials would go looking for some. */
export const LOCAL_CREDENTIALS = { accessKeyId: 'local', secretAccessKey: 'local' };

/**
 * Overrides whatever in the user's AWS profile would send a client anywhere but its endpoint. It sets
 * no timeouts, because the emulator would hand a message even to a long poll that had hung up.
 */
const LOCAL_SETTINGS = {
  credentials: LOCAL_CREDENTIALS,
  defaultsMode: 'legacy',
  useFipsEndpoint: false,
  useDualstackEndpoint: false,
} as const;

/** Clients for a deployed stack, with the user's own credentials, or for the local one. */
export function connect({ region, endpoint }: Pick<Deployment, 'region' | 'endpoint'>): Clients {
  // On Node 20 the SDK warns, at length, about releases of its own that are yet to come.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
  const isLocal = endpoint !== undefined;
  const settings = { region, endpoint, ...(isLocal ? LOCAL_SETTINGS : CLIENT_SETTINGS) };
  return { s3: new S3Client({ ...settings, forcePathStyle: isLocal }), sqs: new SQSClient(settings) };
}
