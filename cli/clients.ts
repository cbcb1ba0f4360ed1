import { S3Client } from '@aws-sdk/client-s3';
import { SQSClient } from '@aws-sdk/client-sqs';
import type { Deployment } from '../infra/outputs.js';

export interface Clients {
  s3: S3Client;
  sqs: SQSClient;
}

/** The emulator checks no signature, but an SDK without credentials would go looking for some. */
export const LOCAL_CREDENTIALS = { accessKeyId: 'local', secretAccessKey: 'local' };

/** Clients for a deployed stack, with the user's own credentials, or for the local one. */
export function connect({ region, endpoint }: Pick<Deployment, 'region' | 'endpoint'>): Clients {
  // On Node 20 the SDK warns, at length, about releases of its own that are yet to come.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
  if (endpoint === undefined) return { s3: new S3Client({ region }), sqs: new SQSClient({ region }) };

  // Whatever the user's AWS profile says, these talk to the endpoint and to nothing else.
  const local = {
    region,
    endpoint,
    credentials: LOCAL_CREDENTIALS,
    defaultsMode: 'legacy',
    useFipsEndpoint: false,
    useDualstackEndpoint: false,
  } as const;
  return { s3: new S3Client({ ...local, forcePathStyle: true }), sqs: new SQSClient(local) };
}
