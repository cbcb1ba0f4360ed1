import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { inferModule } from '../../cli/infer/infer.js';
import { streamOf } from '../../harness/convert-drop.js';

export function unpacked(folder: string, name: string): string {
  return gunzipSync(readFileSync(join(folder, name))).toString();
}

/** The files of a set that has a line of `{ name, text }` for each. */
export function filesOf(folder: string, name: string): { name: string; text: string }[] {
  return unpacked(folder, name)
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line) as { name: string; text: string });
}

/** The module that `infer` prints for some files. */
export function inferFrom(texts: string[]): Promise<string> {
  const samples = texts.map((text, i) => ({
    path: `set/${i}.json`,
    open: () => streamOf([Buffer.from(text)]),
  }));
  return inferModule(samples, undefined, () => {});
}
