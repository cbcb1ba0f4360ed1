import { statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { Bucket } from '../../functions/aws/bucket.js';
import { isDropKey } from '../../functions/drop.js';
import { messageOf } from '../../shared/errors.js';
import { isIgnored } from '../../shared/feed/feed-for-key.js';
import type { Pipeline } from '../../shared/feed/pipeline.js';
import { filesUnder } from '../folders.js';
import type { LocalStack } from '../local/stack.js';

export interface DropFile {
  path: string;
  /** Its path within the folder, with forward slashes. */
  key: string;
  /** False for a lookup table, and for what `ignore` matches. */
  isDrop: boolean;
}

/** Every file under the folder, by name, but with the lookup tables first, since drops may need them. */
export function listFiles(folder: string, pipeline: Pipeline): DropFile[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Error(
      `There is no folder at ${folder}. --drop takes a folder whose paths are the keys, such as orders/a.json.`,
    );
  }
  try {
    return [...filesUnder(folder)]
      .map(({ path, key }) => ({ path, key, isDrop: isDropKey(key, '') && !isIgnored(pipeline, key) }))
      .sort((a, b) => Number(a.isDrop) - Number(b.isDrop));
  } catch (error) {
    throw new Error(`Could not read the folder ${folder}: ${messageOf(error)}`, { cause: error });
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
