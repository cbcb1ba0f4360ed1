import { Duration, RemovalPolicy, Validations } from 'aws-cdk-lib';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import { BlockPublicAccess, Bucket, BucketEncryption, type BucketProps } from 'aws-cdk-lib/aws-s3';
import type { Construct } from 'constructs';
import { STATE_FOLDERS } from '../functions/settings.js';
import { DEAD_LETTER_RETENTION } from './queues.js';

/** A message can wait out a dead-letter queue, be redriven and do so again. What it points to must last. */
const POINTED_TO_LIFETIME = Duration.days(2 * DEAD_LETTER_RETENTION.toDays() + 2);

/** Versioned, so that a drop can be read again, as it was, after its key is overwritten. */
export function createDropBucket(scope: Construct, key: IKey | undefined): Bucket {
  return createPrivateBucket(scope, 'DropBucket', key, {
    versioned: true,
    lifecycleRules: [{ id: 'AbandonedUploads', abortIncompleteMultipartUploadAfter: Duration.days(7) }],
  });
}

export function createStateBucket(scope: Construct, key: IKey | undefined): Bucket {
  return createPrivateBucket(scope, 'StateBucket', key, {
    lifecycleRules: [
      { id: 'Parts', prefix: STATE_FOLDERS.parts, expiration: POINTED_TO_LIFETIME },
      { id: 'BigRecords', prefix: STATE_FOLDERS.records, expiration: POINTED_TO_LIFETIME },
    ],
  });
}

function createPrivateBucket(
  scope: Construct,
  id: string,
  key: IKey | undefined,
  props: BucketProps,
): Bucket {
  const bucket = new Bucket(scope, id, {
    blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
    enforceSSL: true,
    removalPolicy: RemovalPolicy.RETAIN_ON_UPDATE_OR_DELETE,
    ...(key ? { encryptionKey: key, bucketKeyEnabled: true } : { encryption: BucketEncryption.S3_MANAGED }),
    ...props,
  });
  Validations.of(bucket).acknowledge({
    id: 'AwsSolutions-S1',
    reason:
      'Access logging is left to the account, which can record these buckets with CloudTrail data events, so that every pipeline does not bring a log bucket of its own.',
  });
  return bucket;
}
