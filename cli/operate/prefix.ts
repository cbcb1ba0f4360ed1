import type { Bucket } from '../../functions/aws/bucket.js';
import type { Deployment } from '../../infra/outputs.js';
import { isIgnored } from '../../shared/feed/feed-for-key.js';
import { printable, say } from '../terminal.js';
import { isRefusal, type Target } from './target.js';

/** Narrows a prefix to the keys that the pipeline watches. Throws if it leaves none. */
export function watchedPrefix({ dropPrefix }: Deployment, prefix: string): string {
  if (prefix.startsWith('s3://'))
    throw new Error('Give the prefix as the start of a key, without s3://bucket/.');
  if (prefix.startsWith(dropPrefix)) return prefix;
  if (dropPrefix.startsWith(prefix)) return dropPrefix;
  throw new Error(`The pipeline watches only ${dropPrefix}. Did you mean ${dropPrefix}${prefix}?`);
}

/** Whether the deployed `ignore` matches this whole key. */
export function isIgnoredKey(deployment: Deployment, key: string): boolean {
  return isIgnored(deployment, key.slice(deployment.dropPrefix.length));
}

/** For a command that found no drop: says so, and gives true, if the bucket has no such key either. */
export async function sayIfNothingMatches({ drops }: Target, prefix: string): Promise<boolean> {
  try {
    if (!(await drops.list(prefix).next()).done) return false;
  } catch (error) {
    // Whoever may only read rejects can do without the hint.
    if (isRefusal(error)) return false;
    throw error;
  }
  say(nothingMatches(drops, prefix));
  return true;
}

export function nothingMatches(drops: Bucket, prefix: string): string {
  return printable(
    `No drop matches the prefix ${JSON.stringify(prefix)}: nothing in s3://${drops.name} has a key that starts with it.`,
  );
}
