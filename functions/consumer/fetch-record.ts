import { S3Client } from '@aws-sdk/client-s3';
import { Bucket } from '../aws/bucket.js';
import { s3Settings } from '../aws/client-settings.js';

let defaultClient: S3Client | undefined;

/** The text of the record that a `dataref` names. */
export async function fetchRecord(dataref: string, s3: S3Client | undefined): Promise<string> {
  const [, bucket, key] = /^s3:\/\/([^/]+)\/(.+)$/.exec(dataref) ?? [];
  if (!bucket || !key) throw new Error(`The dataref ${JSON.stringify(dataref)} is not an s3:// URI.`);
  const client = s3 ?? (defaultClient ??= new S3Client(s3Settings({})));
  const bytes = await new Bucket(client, bucket).require(key, 'Big records expire: upload the drop again.');
  return bytes.toString();
}
