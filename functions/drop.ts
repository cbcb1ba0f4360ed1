import { createHash } from 'node:crypto';

/** The folder of lookup tables, under the drop prefix. */
export const LOOKUP_FOLDER = 'lookups/';

/** One upload of one object, pinned so that it cannot be taken for another under the same key. */
export interface Drop {
  id: string;
  bucket: string;
  key: string;
  /** Null where the bucket keeps no versions. */
  versionId: string | null;
  etag: string;
  lastModified: string;
}

export function identifyDrop({ bucket, key, versionId, etag, lastModified }: Omit<Drop, 'id'>): Drop {
  // An ETag alone would take the same bytes, uploaded again on purpose, for a repeated event.
  const upload = versionId === null ? [etag, lastModified] : [versionId];
  const hash = createHash('sha256').update(JSON.stringify([bucket, key, ...upload]));
  return { id: hash.digest('hex').slice(0, 32), bucket, key, versionId, etag, lastModified };
}

/** The drop's `s3://` URI, percent-encoded. */
export function sourceOf({ bucket, key }: Pick<Drop, 'bucket' | 'key'>): string {
  return `s3://${bucket}/${key.split('/').map(encodeURIComponent).join('/')}`;
}

/** False for folder markers, lookup tables and whatever lies outside the drop prefix. */
export function isDropKey(key: string, dropPrefix: string): boolean {
  return key.startsWith(dropPrefix) && !key.endsWith('/') && !key.startsWith(dropPrefix + LOOKUP_FOLDER);
}
