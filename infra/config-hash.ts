import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { LoadedConfig } from './config-loader.js';

/** Changes when any of the config's source files does. Where they lie, and their line ends, do not count. */
export function configHash({ files }: LoadedConfig): string {
  const hash = createHash('sha256');
  for (const file of files) hash.update(readFileSync(file, 'utf8').replaceAll('\r\n', '\n')).update('\0');
  return hash.digest('hex').slice(0, 16);
}
