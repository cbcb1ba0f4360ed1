import { readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { LookupError } from '../shared/engine/lookup-table.js';
import { messageOf } from '../shared/errors.js';
import { LIMITS, sizeText } from '../shared/limits.js';

/** Gives a reader of the files in `lookups/` beside a config. It throws `LookupError`. */
export function lookupsBeside(configPath: string): (file: string) => Uint8Array {
  const folder = join(dirname(configPath), 'lookups');
  return (file) => {
    const path = join(folder, file);
    const size = statSync(path, { throwIfNoEntry: false })?.size;
    if (size === undefined) throw new LookupError(file, `is missing. Put it in ${folder}.`);
    if (size > LIMITS.documentBytes)
      throw new LookupError(file, `is over the limit of ${sizeText(LIMITS.documentBytes)}.`);
    try {
      return readFileSync(path);
    } catch (error) {
      throw new LookupError(file, `cannot be read: ${messageOf(error)}`);
    }
  };
}
