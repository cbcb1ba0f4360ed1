import { S3Client } from '@aws-sdk/client-s3';
import { Bucket } from '../aws/bucket.js';
import { s3Settings } from '../aws/client-settings.js';
import { statusOf } from '../aws/s3-replies.js';

const EXPIRY = 'Big records expire: upload the drop again.';

let defaultClient: S3Client | undefined;

/** The text of the record that a `dataref` names. */
export async function fetchRecord(dataref: string, s3: S3Client | undefined): Promise<string> {
  const [, bucket, key] = /^s3:\/\/([^/]+)\/(.+)$/.exec(dataref) ?? [];
  if (!bucket || !key) throw new Error(`The dataref ${JSON.stringify(dataref)} is not an s3:// URI.`);
  const client = s3 ?? (defaultClient ??= new S3Client(s3Settings({})));
  const bytes = await new Bucket(client, bucket).require(key, EXPIRY).catch((error: unknown) => {
    if (statusOf(error) !== 403) throw error;
    // S3 admits that an object is missing only to those who may list the bucket, and a consumer may not.
    throw new Error(
      `${dataref} was refused with status 403: either it is missing, or this role lacks \`grantConsume\`. ${EXPIRY}`,
      { cause: error },
    );
  });
  return bytes.toString();
}
