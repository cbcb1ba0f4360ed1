import { unquote, versionOf } from '../aws/s3-replies.js';

/** What an event says of a new object. */
export interface CreatedObject {
  bucket: string;
  key: string;
  versionId: string | null;
  etag: string | undefined;
  eventTime: string | undefined;
}

interface DirectRecord {
  eventName?: string;
  eventTime?: string;
  s3?: { bucket?: { name?: string }; object?: { key?: string; eTag?: string; versionId?: string | null } };
}

interface S3Event {
  Event?: string;
  Records?: DirectRecord[];
  source?: string;
  'detail-type'?: string;
  time?: string;
  detail?: { bucket?: { name?: string }; object?: { key?: string; etag?: string; 'version-id'?: string } };
}

/** The text that was published, if SNS delivered it in its wrapper. */
export function publishedText({ Type, Message }: { Type?: unknown; Message?: unknown }): string | undefined {
  return Type === 'Notification' && typeof Message === 'string' ? Message : undefined;
}

/** Reads an event in the form of S3 or of EventBridge. Undefined if it is in neither. */
export function createdObjects(event: S3Event): CreatedObject[] | undefined {
  if (event.Event === 's3:TestEvent') return [];
  if (Array.isArray(event.Records)) return event.Records.flatMap(fromDirectRecord);
  if (event.source === 'aws.s3') return fromEventBridge(event);
  return undefined;
}

function fromDirectRecord({ eventName, eventTime, s3 }: DirectRecord): CreatedObject[] {
  if (eventName && !eventName.includes('ObjectCreated:')) return [];
  const { key, eTag, versionId } = s3?.object ?? {};
  // Only this route encodes keys, and it does so as a form would.
  const decoded = key && decodeURIComponent(key.replaceAll('+', ' '));
  return [created({ bucket: s3?.bucket?.name, key: decoded, versionId, etag: eTag, eventTime })];
}

function fromEventBridge({ 'detail-type': type, time, detail }: S3Event): CreatedObject[] {
  if (type !== 'Object Created') return [];
  const { key, etag, 'version-id': versionId } = detail?.object ?? {};
  return [created({ bucket: detail?.bucket?.name, key, versionId, etag, eventTime: time })];
}

function created({ bucket, key, versionId, etag, eventTime }: Partial<CreatedObject>): CreatedObject {
  if (!bucket || !key) throw new Error('An S3 event names no bucket or no key.');
  return { bucket, key, versionId: versionOf(versionId), etag: etag && unquote(etag), eventTime };
}
