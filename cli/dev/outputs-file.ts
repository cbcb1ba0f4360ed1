import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { ENDPOINT_KEY, type OutputsFile } from '../../infra/outputs.js';
import { causeOfFileError } from '../input-files.js';

/** Replaces an earlier local stack's file, but no other, since `dev` removes it when it stops. */
export function writeOutputs(file: string, outputs: OutputsFile): void {
  try {
    const earlier = contentOf(file);
    if (earlier && !earlier.includes(`"${ENDPOINT_KEY}"`)) throw new Error('it holds something else');
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, textOf(outputs));
  } catch (error) {
    throw new Error(`Cannot write ${file}: ${causeOfFileError(error)}. Give --outputs another path.`, {
      cause: error,
    });
  }
}

/** The stack's data goes with it, so its outputs would mislead. Another `dev` may own the file by now. */
export function removeOutputs(file: string, outputs: OutputsFile): void {
  if (contentOf(file) === textOf(outputs)) rmSync(file);
}

function contentOf(file: string): string {
  return existsSync(file) ? readFileSync(file, 'utf8') : '';
}

function textOf(outputs: OutputsFile): string {
  return `${JSON.stringify(outputs, null, 2)}\n`;
}
