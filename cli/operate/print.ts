import { once } from 'node:events';
import { printable } from '../terminal.js';

/** Writes a line of data, and waits if the reader is slow. */
export async function print(line: string): Promise<void> {
  if (!process.stdout.write(`${line}\n`)) await once(process.stdout, 'drain');
}

/** JSON allows some characters that a terminal would obey. Escaped, they are the same value. */
export function printJson(value: object): Promise<void> {
  return print(printable(JSON.stringify(value)));
}
