import { readdirSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Bucket } from '../../functions/aws/bucket.js';
import { isDropKey } from '../../functions/drop.js';
import { messageOf } from '../../shared/errors.js';
import type { LocalStack } from './stack.js';

export interface DropFile {
  path: string;
  /** Its path within the folder, with forward slashes. */
  key: string;
  /** False for a lookup table. */
  isDrop: boolean;
}

/** Every file under the folder, by name, but with the lookup tables first, since drops may need them. */
export function listFiles(folder: string): DropFile[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Error(
      `There is no folder at ${folder}. --drop takes a folder whose paths are the keys, such as orders/a.json.`,
    );
  }
  try {
    return [...walk(folder, '')].sort((a, b) => Number(a.isDrop) - Number(b.isDrop));
  } catch (error) {
    throw new Error(`Could not read the folder ${folder}: ${messageOf(error)}`, { cause: error });
  }
}

function* walk(folder: string, keyStart: string): Generator<DropFile> {
  for (const name of readdirSync(folder).sort()) {
    const [path, key] = [join(folder, name), keyStart + name];
    const stats = statSync(path);
    if (stats.isDirectory()) yield* walk(path, `${key}/`);
    else if (stats.isFile()) yield { path, key, isDrop: isDropKey(key, '') };
  }
}

export async function uploadFiles({ s3, deployment }: LocalStack, files: DropFile[]): Promise<void> {
  const bucket = new Bucket(s3, deployment.dropBucket);
  for (const { path, key } of files) {
    try {
      await bucket.write(key, await readFile(path));
    } catch (error) {
      throw new Error(`Could not upload ${path}: ${messageOf(error)}`, { cause: error });
    }
  }
}
