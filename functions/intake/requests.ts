import { feedForKey, isIgnored } from '../../shared/feed/feed-for-key.js';
import type { Bucket } from '../aws/bucket.js';
import { NULL_VERSION, type Upload } from '../aws/s3-replies.js';
import { identifyDrop, isDropKey, type Drop } from '../drop.js';
import { checkFormat, FORMAT, parseObject } from '../format.js';
import type { PassRequest } from '../pass.js';
import { isTakenIn } from '../state/manifests.js';
import { createdObjects, publishedText, type CreatedObject } from './s3-events.js';
import type { Intake } from './services.js';

const MESSAGE = 'A message on the intake queue';

/** The passes that a message on the intake queue asks for. */
export async function* readRequests(intake: Intake, body: string): AsyncGenerator<PassRequest> {
  const message = parseObject(body, MESSAGE);
  const published = publishedText(message);
  const objects = published === undefined ? createdObjects(message) : fromTopic(intake, published);
  if (!objects) {
    yield { ...checkFormat<PassRequest>(message, `${MESSAGE} is no S3 event, and it`), operator: true };
    return;
  }
  for (const object of objects) {
    if (object.bucket !== intake.drops.name) {
      throw new Error(`${MESSAGE} is about the bucket ${object.bucket}, not ${intake.drops.name}.`);
    }
    const key = object.key.slice(intake.dropPrefix.length);
    if (!isDropKey(object.key, intake.dropPrefix) || isIgnored(intake.pipeline, key)) continue;
    const drop = await pinDrop(intake, object);
    intake.telemetry.dropArrived(feedForKey(intake.pipeline, key)?.name ?? null);
    yield { format: FORMAT, drop, revision: 0, whole: false };
  }
}

/** A topic may tell of other buckets too. Those who may publish to it may not ask for a pass. */
function fromTopic({ drops }: Intake, published: string): CreatedObject[] {
  const objects = createdObjects(parseObject(published, `${MESSAGE} came through SNS, and it`));
  if (!objects) throw new Error(`${MESSAGE} came through SNS, and is no S3 event.`);
  return objects.filter(({ bucket }) => bucket === drops.name);
}

async function pinDrop({ drops, state }: Intake, object: CreatedObject): Promise<Drop> {
  const { bucket, key } = object;
  const found = await findUpload(drops, object);
  return found ? identifyDrop({ bucket, key, ...found }) : identifyLostDrop(state, object);
}

async function findUpload(
  drops: Bucket,
  { key, versionId, etag }: CreatedObject,
): Promise<Upload | undefined> {
  const found = await drops.head(key, versionId);
  if (versionId !== null || !etag) return found;
  if (found?.etag === etag && found.versionId === null) return found;
  // Versioning may have been turned on since the upload, and then S3 still has it.
  const unversioned = await drops.head(key, NULL_VERSION);
  return [unversioned, found].find((upload) => upload?.etag === etag);
}

/**
 * A drop that is gone still needs an id for its receipt, and S3 can no longer give its LastModified.
 * That is mostly the second of the event or the one before, so a repeated event finds the drop that
 * was read in time, and does not report it lost.
 */
async function identifyLostDrop(state: Bucket, object: CreatedObject): Promise<Drop> {
  const second = Math.floor(Date.parse(object.eventTime ?? '') / 1000) || 0;
  const modifiedAt = (seconds: number): Drop =>
    identifyDrop({
      ...object,
      etag: object.etag ?? '',
      lastModified: new Date(seconds * 1000).toISOString(),
    });
  const earlier = modifiedAt(second - 1);
  return (await isTakenIn(state, earlier.id)) ? earlier : modifiedAt(second);
}
