import { isIgnored } from '../../shared/feed/feed-for-key.js';
import type { Bucket } from '../aws/bucket.js';
import { identifyDrop, isDropKey, type Drop } from '../drop.js';
import { checkFormat, FORMAT, parseObject } from '../format.js';
import type { PassRequest } from '../pass.js';
import { isTakenIn } from '../state/manifests.js';
import { createdObjects, type CreatedObject } from './s3-events.js';
import type { Intake } from './services.js';

const MESSAGE = 'A message on the intake queue';

/** The passes that a message on the intake queue asks for. */
export async function* readRequests(intake: Intake, body: string): AsyncGenerator<PassRequest> {
  const message = parseObject(body, MESSAGE);
  const objects = createdObjects(message);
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
    yield { format: FORMAT, drop: await pinDrop(intake, object), revision: 0, whole: false };
  }
}

async function pinDrop({ drops, state }: Intake, object: CreatedObject): Promise<Drop> {
  const { bucket, key, versionId, etag } = object;
  const found = await drops.head(key, versionId);
  const isThatUpload = found && (versionId !== null || !etag || found.etag === etag);
  return isThatUpload ? identifyDrop({ bucket, key, ...found }) : identifyLostDrop(state, object);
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
