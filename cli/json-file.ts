import { readFileSync } from 'node:fs';
import { toUtf8 } from '../shared/reader/text/to-utf8.js';

/** For a file that holds a command's output, which Windows PowerShell writes in UTF-16 with a byte-order mark. */
export function readJsonFile(path: string): unknown {
  const text = toUtf8(readFileSync(path)).toString();
  return JSON.parse(text.replace(/^\ufeff/, ''));
}
