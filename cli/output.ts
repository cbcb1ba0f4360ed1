import { printable } from './terminal.js';

/** Writes data to stdout, and waits until it has been taken. A failure is handled once, in `main.ts`. */
export function write(data: string | Uint8Array): Promise<void> {
  return new Promise((resolve) => process.stdout.write(data, () => resolve()));
}

export function print(line: string): Promise<void> {
  return write(`${line}\n`);
}

/** JSON allows some characters that a terminal would obey. Escaped, they are the same value. */
export function printJson(value: object): Promise<void> {
  return print(printable(JSON.stringify(value)));
}
