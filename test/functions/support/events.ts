export interface EventObject {
  bucket: string;
  key: string;
  etag?: string;
  versionId?: string;
  eventTime?: string;
}

/** What S3 puts on a queue for a new object. */
export function s3Event({ bucket, key, etag, versionId, eventTime }: EventObject): string {
  const encoded = encodeURIComponent(key).replaceAll('%20', '+').replaceAll('%2F', '/');
  const record = {
    eventVersion: '2.5',
    eventSource: 'aws:s3',
    eventName: 'ObjectCreated:Put',
    eventTime: eventTime ?? new Date().toISOString(),
    s3: { bucket: { name: bucket }, object: { key: encoded, eTag: etag?.replaceAll('"', ''), versionId } },
  };
  return JSON.stringify({ Records: [record] });
}

/** The events in some message bodies, packed or not. */
export function eventsIn<Data>(
  bodies: string[],
): { id: string; source: string; type: string; resend?: number; data: Data; dataref?: string }[] {
  return bodies.flatMap((body) => JSON.parse(body) as []);
}
