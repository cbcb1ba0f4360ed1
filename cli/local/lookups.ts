import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { S3Client } from '@aws-sdk/client-s3';
import { Bucket } from '../../functions/aws/bucket.js';
import { LOOKUP_FOLDER } from '../../functions/drop.js';
import { loadConfig, type LoadedConfig } from '../../infra/config-loader.js';
import type { Deployment } from '../../infra/outputs.js';

/** The tables that the config's feeds name: each one's key in the drop bucket and its path beside the config. */
export function lookupTables({ pipeline, path }: LoadedConfig): { key: string; path: string }[] {
  const files = new Set(pipeline.feeds.flatMap((feed) => feed.lookups));
  return [...files].map((file) => ({
    key: LOOKUP_FOLDER + file,
    path: join(dirname(path), LOOKUP_FOLDER, file),
  }));
}

/** Puts the lookup tables that sit beside the config where the functions look for them. */
export class LookupUploader {
  private readonly uploaded = new Map<string, Buffer>();

  constructor(
    private readonly s3: S3Client,
    private readonly config: string,
  ) {}

  /** Skips the files that have not changed, so that a table put in the bucket by hand outlives a reload. */
  async upload({ dropBucket, dropPrefix }: Deployment): Promise<void> {
    for (const { key, path } of lookupTables(loadConfig(this.config))) {
      if (!existsSync(path)) continue;
      const bytes = readFileSync(path);
      if (this.uploaded.get(key)?.equals(bytes)) continue;
      await new Bucket(this.s3, dropBucket).write(dropPrefix + key, bytes);
      this.uploaded.set(key, bytes);
    }
  }
}
