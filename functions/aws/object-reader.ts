import type { Readable } from 'node:stream';
import { GetObjectCommand, type GetObjectCommandOutput, type S3Client } from '@aws-sdk/client-s3';
import { MAX_ATTEMPTS, pauseAfter } from '../backoff.js';
import { collect } from '../concurrency.js';
import { codeOf, isMissing, NULL_VERSION, statusOf, uploadOf, type Upload } from './s3-replies.js';

const STALL_MILLISECONDS = 5_000;

/** An object, or with a version id or ETag one upload of it. */
interface ObjectAddress extends Partial<Upload> {
  bucket: string;
  key: string;
}

/** From the byte at `from`, up to the one before `to` or else to the end. */
interface Span {
  from: number;
  to?: number;
}

interface OpenObject extends Upload {
  /** Of the whole object, in bytes. */
  size: number;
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
export function openObject(s3: S3Client, address: ObjectAddress): Promise<OpenObject> {
  return open(s3, address, { from: 0 });
}

/** The bytes from `from` up to `to`, or up to the object's end if that comes first. */
export async function readRange(
  s3: S3Client,
  address: ObjectAddress,
  from: number,
  to: number,
): Promise<Buffer> {
  if (to <= from) return Buffer.alloc(0);
  const { chunks } = await open(s3, address, { from, to });
  return Buffer.concat(await collect(chunks));
}

async function open(s3: S3Client, address: ObjectAddress, span: Span): Promise<OpenObject> {
  const first = await get(s3, address, span);
  const upload = uploadOf(first);
  const size = Number(first.ContentRange?.split('/')[1] ?? first.ContentLength ?? 0);
  // A version id is not added to the caller's address, since asking for one takes a permission of its own.
  const pinned = { ...address, etag: upload.etag };
  const chunks = resume(first, (offset) => get(s3, pinned, { ...span, from: span.from + offset }));
  return { ...upload, size, chunks };
}

/** An upload that has no version id outlives its overwriting, if versioning was turned on in between. */
async function get(s3: S3Client, address: ObjectAddress, span: Span): Promise<GetObjectCommandOutput> {
  try {
    return await request(s3, address, span);
  } catch (error) {
    if (!isGone(error) || address.versionId !== null) throw error;
    return request(s3, { ...address, versionId: NULL_VERSION }, span).catch((second: unknown) => {
      throw isGone(second) ? error : second;
    });
  }
}

function isGone(error: unknown): boolean {
  return error instanceof ObjectUnavailable && error.reason !== 'archived';
}

async function request(
  s3: S3Client,
  address: ObjectAddress,
  { from, to }: Span,
): Promise<GetObjectCommandOutput> {
  const { bucket, key, versionId, etag, lastModified } = address;
  // Every upload without versioning has the same version id, so that one pins nothing.
  const isPinned = Boolean(versionId) && versionId !== NULL_VERSION;
  const pin = { VersionId: versionId ?? undefined, IfMatch: etag && !isPinned ? `"${etag}"` : undefined };
  const range = to !== undefined ? `bytes=${from}-${to - 1}` : from > 0 ? `bytes=${from}-` : undefined;
  const reply = await s3
    .send(new GetObjectCommand({ Bucket: bucket, Key: key, Range: range, ...pin }))
    .catch((error: unknown) => {
      if (isMissing(error)) throw new ObjectUnavailable(address, 'deleted');
      if (statusOf(error) === 412) throw new ObjectUnavailable(address, 'overwritten');
      if (codeOf(error) === 'InvalidObjectState') throw new ObjectUnavailable(address, 'archived');
      throw error;
    });
  try {
    if (!isPinned && lastModified && uploadOf(reply).lastModified !== lastModified) {
      throw new ObjectUnavailable(address, 'overwritten');
    }
    if (range && !reply.ContentRange?.startsWith(`bytes ${from}-`)) {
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
