import type { Readable } from 'node:stream';
import { GetObjectCommand, type GetObjectCommandOutput, type S3Client } from '@aws-sdk/client-s3';
import { MAX_ATTEMPTS, pauseAfter } from '../backoff.js';
import { codeOf, isMissing, statusOf, uploadOf, type Upload } from './s3-replies.js';

const STALL_MILLISECONDS = 5_000;

/** An object, or with a version id or ETag one upload of it. */
interface ObjectAddress extends Partial<Upload> {
  bucket: string;
  key: string;
}

interface OpenObject extends Upload {
  /** Must be iterated, if only in part, or its connection is never freed. */
  chunks: AsyncIterable<Buffer>;
}

/** The object cannot be read, and trying again will not change that. */
export class ObjectUnavailable extends Error {
  override readonly name = 'ObjectUnavailable';

  constructor(
    { bucket, key }: ObjectAddress,
    readonly reason: 'deleted' | 'overwritten' | 'archived',
  ) {
    super(`s3://${bucket}/${key} was ${reason}.`);
  }
}

/** Opens an object whose body, if it is cut or stalls, goes on from the same byte of the same upload. */
export async function openObject(s3: S3Client, address: ObjectAddress): Promise<OpenObject> {
  const first = await get(s3, address, 0);
  const upload = uploadOf(first);
  // A version id is asked for only if the caller did, since that takes a permission of its own.
  const pinned = { ...address, etag: upload.etag };
  return { ...upload, chunks: resume(first, (offset) => get(s3, pinned, offset)) };
}

async function get(s3: S3Client, address: ObjectAddress, offset: number): Promise<GetObjectCommandOutput> {
  const { bucket, key, versionId, etag, lastModified } = address;
  const pin = versionId ? { VersionId: versionId } : { IfMatch: etag ? `"${etag}"` : undefined };
  const range = offset > 0 ? `bytes=${offset}-` : undefined;
  const reply = await s3
    .send(new GetObjectCommand({ Bucket: bucket, Key: key, Range: range, ...pin }))
    .catch((error: unknown) => {
      if (isMissing(error)) throw new ObjectUnavailable(address, 'deleted');
      if (statusOf(error) === 412) throw new ObjectUnavailable(address, 'overwritten');
      if (codeOf(error) === 'InvalidObjectState') throw new ObjectUnavailable(address, 'archived');
      throw error;
    });
  try {
    if (!versionId && lastModified && uploadOf(reply).lastModified !== lastModified) {
      throw new ObjectUnavailable(address, 'overwritten');
    }
    if (range && !reply.ContentRange?.startsWith(`bytes ${offset}-`)) {
      throw new Error(`S3 did not honour the range ${range} of s3://${bucket}/${key}.`);
    }
    return reply;
  } catch (error) {
    (reply.Body as Readable).destroy();
    throw error;
  }
}

async function* resume(
  first: GetObjectCommandOutput,
  reopen: (offset: number) => Promise<GetObjectCommandOutput>,
): AsyncGenerator<Buffer> {
  const size = first.ContentLength;
  let offset = 0;
  let attempt = 1;
  for (let reply = first; ; reply = await reopen(offset)) {
    try {
      for await (const chunk of failOnStall(reply.Body as Readable)) {
        offset += chunk.length;
        attempt = 1;
        yield chunk;
      }
      if (size === undefined || offset === size) return;
      throw new Error(`An S3 body ended at byte ${offset} of ${size}.`);
    } catch (error) {
      if (offset === size) return;
      if (attempt === MAX_ATTEMPTS) throw error;
      await pauseAfter(attempt++);
    }
  }
}

/** Only time spent waiting for S3 counts, not the time that the reader takes over a chunk. */
async function* failOnStall(body: Readable): AsyncGenerator<Buffer> {
  const watch = (): NodeJS.Timeout =>
    setTimeout(() => body.destroy(new Error('An S3 body stalled.')), STALL_MILLISECONDS);
  let timer = watch();
  try {
    for await (const chunk of body) {
      clearTimeout(timer);
      yield chunk as Buffer;
      timer = watch();
    }
  } finally {
    clearTimeout(timer);
  }
}
