import { once } from 'node:events';

/** Writes a line of data, and waits if the reader is slow. */
export async function print(line = ''): Promise<void> {
  if (!process.stdout.write(`${line}\n`)) await once(process.stdout, 'drain');
}
