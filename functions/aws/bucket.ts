import {
  HeadObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  type ListObjectsV2CommandOutput,
  type S3Client,
} from '@aws-sdk/client-s3';
import { MAX_ATTEMPTS, pauseAfter } from '../backoff.js';
import { collect } from '../concurrency.js';
import { parseFormatted, type Formatted } from '../format.js';
import { ObjectUnavailable, openObject } from './object-reader.js';
import { isMissing, statusOf, uploadOf, type Upload } from './s3-replies.js';

interface ListedObject extends Omit<Upload, 'versionId'> {
  key: string;
}

/** The S3 calls that oneshape makes on a bucket. A missing object is `undefined`, not an error. */
export class Bucket {
  constructor(
    readonly s3: S3Client,
    readonly name: string,
  ) {}

  async head(key: string, versionId?: string | null): Promise<(Upload & { size: number }) | undefined> {
    try {
      const input = { Bucket: this.name, Key: key, VersionId: versionId ?? undefined };
      const reply = await this.s3.send(new HeadObjectCommand(input));
      return { ...uploadOf(reply), size: reply.ContentLength ?? 0 };
    } catch (error) {
      if (isMissing(error)) return undefined;
      throw error;
    }
  }

  /** With `upload`, it reads that upload or throws `ObjectUnavailable`. */
  async read(key: string, upload?: Upload): Promise<{ bytes: Buffer; etag: string } | undefined> {
    try {
      const { chunks, etag } = await openObject(this.s3, { ...upload, bucket: this.name, key });
      return { bytes: Buffer.concat(await collect(chunks)), etag };
    } catch (error) {
      if (error instanceof ObjectUnavailable && error.reason === 'deleted') return undefined;
      throw error;
    }
  }

  /** For an object that must be there. */
  async require(key: string, remedy: string): Promise<Buffer> {
    const found = await this.read(key);
    if (!found) throw new Error(`${this.uriOf(key)} is missing. ${remedy}`);
    return found.bytes;
  }

  async readJson<T extends Formatted>(key: string): Promise<{ value: T; etag: string } | undefined> {
    const found = await this.read(key);
    return found && { value: parseFormatted<T>(found.bytes.toString(), this.uriOf(key)), etag: found.etag };
  }

  async write(key: string, body: string | Buffer, contentType = 'application/octet-stream'): Promise<void> {
    await this.s3.send(
      new PutObjectCommand({ Bucket: this.name, Key: key, Body: body, ContentType: contentType }),
    );
  }

  /**
   * Writes only if the object has this ETag or, given none, does not exist. False can also mean that
   * an earlier try of this very write went through, so callers read the object back.
   */
  async replaceJson(key: string, value: Formatted, etag: string | undefined): Promise<boolean> {
    const condition = etag === undefined ? { IfNoneMatch: '*' } : { IfMatch: `"${etag}"` };
    const content = { Body: `${JSON.stringify(value)}\n`, ContentType: 'application/json' };
    for (let attempt = 1; ; attempt++) {
      try {
        await this.s3.send(new PutObjectCommand({ Bucket: this.name, Key: key, ...content, ...condition }));
        return true;
      } catch (error) {
        if (statusOf(error) === 412) return false;
        const racing = statusOf(error) === 409;
        if (!racing || attempt === MAX_ATTEMPTS) throw error;
        await pauseAfter(attempt);
      }
    }
  }

  /** Gives the value that stands: this one, or that of whoever wrote first. */
  async writeJsonOnce<T extends Formatted>(key: string, value: T): Promise<T> {
    if (await this.replaceJson(key, value, undefined)) return value;
    const first = await this.readJson<T>(key);
    if (!first) throw new Error(`${this.uriOf(key)} was deleted while it was being written.`);
    return first.value;
  }

  async *list(prefix: string): AsyncGenerator<ListedObject> {
    for await (const page of this.pages(prefix)) {
      for (const object of page.Contents ?? []) {
        const { etag, lastModified } = uploadOf(object);
        yield { key: object.Key!, etag, lastModified };
      }
    }
  }

  /** The names of the folders directly in `folder`. */
  async *listFolders(folder: string): AsyncGenerator<string> {
    for await (const page of this.pages(folder, '/')) {
      for (const { Prefix } of page.CommonPrefixes ?? []) yield Prefix!.slice(folder.length, -1);
    }
  }

  uriOf(key: string): string {
    return `s3://${this.name}/${key}`;
  }

  private async *pages(prefix: string, delimiter?: string): AsyncGenerator<ListObjectsV2CommandOutput> {
    let token: string | undefined;
    do {
      const input = { Bucket: this.name, Prefix: prefix, Delimiter: delimiter, ContinuationToken: token };
      const page = await this.s3.send(new ListObjectsV2Command(input));
      yield page;
      token = page.NextContinuationToken;
    } while (token);
  }
}
