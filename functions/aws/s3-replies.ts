/** The version id of an object that was uploaded while the bucket kept no versions. */
export const NULL_VERSION = 'null';

/** What tells one upload of a key from another. */
export interface Upload {
  versionId: string | null;
  etag: string;
  lastModified: string;
}

export function uploadOf(reply: { VersionId?: string; ETag?: string; LastModified?: Date }): Upload {
  if (!reply.ETag || !reply.LastModified) throw new Error('S3 replied without an ETag or a LastModified.');
  return {
    versionId: versionOf(reply.VersionId),
    etag: unquote(reply.ETag),
    lastModified: reply.LastModified.toISOString(),
  };
}

/** Without versioning S3 gives no version id, or the text `null`, which each overwrite reuses. */
export function versionOf(versionId: string | null | undefined): string | null {
  return versionId && versionId !== NULL_VERSION ? versionId : null;
}

/** Replies quote an ETag and events do not. */
export function unquote(etag: string): string {
  return etag.replaceAll('"', '');
}

export function statusOf(error: unknown): number | undefined {
  return (error as { $metadata?: { httpStatusCode?: number } } | null)?.$metadata?.httpStatusCode;
}

export function codeOf(error: unknown): string | undefined {
  return (error as { name?: string } | null)?.name;
}

/** A missing bucket is not a missing object: it is a fault. 405 is for a version that marks a deletion. */
export function isMissing(error: unknown): boolean {
  return (statusOf(error) === 404 && codeOf(error) !== 'NoSuchBucket') || statusOf(error) === 405;
}
