import { DeleteObjectCommand, ListObjectVersionsCommand, type ObjectVersion } from '@aws-sdk/client-s3';
import type { Bucket } from '../../functions/aws/bucket.js';
import { identifyDrop, type Drop } from '../../functions/drop.js';
import { uploadOf } from '../../functions/aws/s3-replies.js';

export type Version = ObjectVersion & { Key: string };

/** The emulator knows no versions, and answers a request for them with another kind of listing. */
const emulated = new WeakSet<Bucket>();

/** Every version of every object under the prefix, by key and then newest first. Delete markers are left out. */
export async function* listVersions(bucket: Bucket, prefix: string): AsyncGenerator<Version> {
  if (emulated.has(bucket)) return yield* listCurrent(bucket, prefix);
  let after: { KeyMarker?: string; VersionIdMarker?: string } = {};
  for (let isFirst = true; ; isFirst = false) {
    const input = { Bucket: bucket.name, Prefix: prefix, ...after };
    const page = await bucket.s3.send(new ListObjectVersionsCommand(input));
    if (isFirst && page.KeyMarker === undefined && !page.Versions) {
      emulated.add(bucket);
      return yield* listCurrent(bucket, prefix);
    }
    yield* (page.Versions ?? []) as Version[];
    if (!page.IsTruncated) return;
    after = { KeyMarker: page.NextKeyMarker, VersionIdMarker: page.NextVersionIdMarker };
  }
}

async function* listCurrent(bucket: Bucket, prefix: string): AsyncGenerator<Version> {
  for await (const { key, etag, lastModified } of bucket.list(prefix)) {
    yield { Key: key, ETag: etag, LastModified: new Date(lastModified), IsLatest: true };
  }
}

/** For good: in a versioned bucket, a delete that names no version would only hide the object. */
export async function deleteVersion(bucket: Bucket, { Key, VersionId }: Version): Promise<void> {
  await bucket.s3.send(new DeleteObjectCommand({ Bucket: bucket.name, Key, VersionId }));
}

/** The uploads under the prefix that the bucket still holds, with the ids that intake gives them. */
export async function* listUploads(drops: Bucket, prefix: string): AsyncGenerator<Drop> {
  for await (const version of listVersions(drops, prefix)) {
    if (version.Key.endsWith('/')) continue;
    // Intake has the time from a header, in whole seconds.
    const LastModified = version.LastModified && new Date(Math.floor(+version.LastModified / 1000) * 1000);
    yield identifyDrop({ bucket: drops.name, key: version.Key, ...uploadOf({ ...version, LastModified }) });
  }
}
