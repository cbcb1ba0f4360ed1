import { existsSync } from 'node:fs';
import { configHash } from '../../infra/config-hash.js';
import { loadConfig } from '../../infra/config-loader.js';
import type { Deployment } from '../../infra/outputs.js';
import type { Pipeline } from '../../shared/feed/pipeline.js';
import { printable, say } from '../terminal.js';

/** The pipeline of the local config, if that is the deployed one. */
export function loadIfDeployed(deployment: Deployment, file: string): Pipeline | undefined {
  try {
    const config = loadConfig(file);
    return configHash(config) === deployment.configHash ? config.pipeline : undefined;
  } catch {
    // The deployed one loaded, so this is another; and a broken file must not stop an operator.
    return undefined;
  }
}

/** Whether the local config is the deployed one. Null if there is none: operating does not need it. */
export function isConfigDeployed(deployment: Deployment, file: string): boolean | null {
  return existsSync(file) ? loadIfDeployed(deployment, file) !== undefined : null;
}

/** For a command that converts records, which its user may expect to do so with the config in front of them. */
export function warnIfNotDeployed(deployment: Deployment, file: string, command: string): void {
  if (isConfigDeployed(deployment, file) === false)
    say(`${printable(file)} is not the deployed config. The ${command} uses the deployed one.`);
}
