import type { Connection } from '../functions/aws/client-settings.js';
import { createClients, type Clients } from '../functions/aws/clients.js';
import type { Deployment } from '../infra/outputs.js';

/** The emulator checks no signature, but an SDK without credentials would go looking for some. */
export const LOCAL_CREDENTIALS = { accessKeyId: 'local', secretAccessKey: 'local' };

/** Overrides whatever in the user's AWS profile would send a client anywhere but its endpoint. */
const IGNORE_PROFILE = { defaultsMode: 'legacy', useFipsEndpoint: false, useDualstackEndpoint: false };

type Address = Pick<Deployment, 'region' | 'endpoint'>;

/** Clients for a deployed stack, with the user's own credentials, or for the local one. */
export function connect(address: Address): Clients {
  // On Node 20 the SDK warns, at length, about releases of its own that are yet to come.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
  return createClients(connectionTo(address));
}

export function connectionTo({ region, endpoint }: Address): Connection {
  if (endpoint === undefined) return { region };
  return { region, endpoint, credentials: LOCAL_CREDENTIALS, ...IGNORE_PROFILE };
}
