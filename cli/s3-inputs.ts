import { existsSync } from 'node:fs';
import { S3Client } from '@aws-sdk/client-s3';
import { Bucket } from '../functions/aws/bucket.js';
import { s3Settings } from '../functions/aws/client-settings.js';
import { collect } from '../functions/concurrency.js';
import { objectSource } from '../functions/intake/download.js';
import { messageOf } from '../shared/errors.js';
import { connect } from './clients.js';
import { LOCAL_OUTPUTS } from './commands/outputs-options.js';
import { findDeployment } from './deployment.js';
import type { FoundFile } from './input-files.js';

/** The object that an `s3://` URI names, or else those in that folder, or else those whose key starts so. */
export async function s3Inputs(uri: string): Promise<FoundFile[]> {
  const [, name, written = ''] = /^s3:\/\/([^/]+)(?:\/([^]*))?$/.exec(uri) ?? [];
  if (!name) throw new Error(`${uri} names no bucket. Write s3://BUCKET/KEY.`);
  const bucket = new Bucket(clientFor(name), name);
  try {
    // Receipts and messages spell a drop's URI percent-encoded.
    for (const key of new Set([written, decoded(written)])) {
      const found = await find(bucket, key);
      if (found.length > 0) return found;
    }
    return [];
  } catch (error) {
    throw unreadable(uri, error);
  }
}

async function find(bucket: Bucket, key: string): Promise<FoundFile[]> {
  const isFolder = key === '' || key.endsWith('/');
  const object = isFolder ? undefined : await bucket.head(key);
  if (object) return [inputOf(bucket, key, object.etag, undefined)];
  for (const prefix of isFolder ? [key] : [`${key}/`, key]) {
    const listed = (await collect(bucket.list(prefix))).filter((one) => !one.key.endsWith('/'));
    const folderLength = prefix.lastIndexOf('/') + 1;
    if (listed.length > 0)
      return listed.map((one) => inputOf(bucket, one.key, one.etag, one.key.slice(folderLength)));
  }
  return [];
}

function inputOf(bucket: Bucket, key: string, etag: string, below: string | undefined): FoundFile {
  const path = bucket.uriOf(key);
  const source = objectSource(bucket.s3, { bucket: bucket.name, key, etag }, (error) =>
    unreadable(path, error),
  );
  return { path, key, below, stats: undefined, once: false, open: () => source };
}

/** While `oneshape dev` runs here, its buckets are found without a word. Any other takes the user's own AWS settings. */
function clientFor(bucket: string): S3Client {
  const local = existsSync(LOCAL_OUTPUTS) ? findDeployment({ outputs: LOCAL_OUTPUTS }) : undefined;
  if (local && [local.dropBucket, local.stateBucket].includes(bucket)) return connect(local).s3;
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
  return new S3Client({ ...s3Settings({}), followRegionRedirects: true });
}

function decoded(key: string): string {
  try {
    return decodeURIComponent(key);
  } catch {
    return key;
  }
}

function unreadable(uri: string, error: unknown): Error {
  const cause = messageOf(error).replace(/\.$/, '');
  return new Error(`Cannot read ${uri}: ${cause}. Check the URI, and your AWS credentials and region.`, {
    cause: error,
  });
}
