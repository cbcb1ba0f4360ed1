import { existsSync } from 'node:fs';
import { configHash } from '../../infra/config-hash.js';
import { loadConfig } from '../../infra/config-loader.js';
import type { Deployment } from '../../infra/outputs.js';

/** Whether the local config is the deployed one. Null if there is none: operating does not need it. */
export function isConfigDeployed(deployment: Deployment, file: string): boolean | null {
  if (!existsSync(file)) return null;
  try {
    return configHash(loadConfig(file)) === deployment.configHash;
  } catch {
    // The deployed one loaded, so this is another; and a broken file must not stop an operator.
    return false;
  }
}
