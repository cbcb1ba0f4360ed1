import { takeMessages } from '../../../cli/local/queues.js';
import type { LocalStack } from '../../../cli/local/stack.js';
import { Bucket } from '../../../functions/aws/bucket.js';
import { collect } from '../../../functions/concurrency.js';
import { listReceipts, readReceipt, type DropReceipt } from '../../../functions/state/receipts.js';
import { readRejects, type StoredReject } from '../../../functions/state/rejects.js';

export { writeConfig, writeProject } from '../../../harness/scratch.js';

type Stack = Pick<LocalStack, 's3' | 'sqs' | 'deployment'>;

/** Uploads to the drop bucket. The key is the whole key, drop prefix included. */
export async function put(stack: Stack, key: string, body: string | Uint8Array): Promise<void> {
  await new Bucket(stack.s3, stack.deployment.dropBucket).write(key, Buffer.from(body));
}

/** Takes every waiting message off a queue, and gives the bodies. */
export function drain(stack: Stack, queueUrl: string): Promise<string[]> {
  return collect(takeMessages(stack.sqs, queueUrl));
}

export async function receipts(stack: Stack): Promise<DropReceipt[]> {
  const state = new Bucket(stack.s3, stack.deployment.stateBucket);
  const listed = await collect(listReceipts(state));
  return Promise.all(listed.map(async ({ dropId }) => (await readReceipt(state, dropId))!));
}

export function rejects(stack: Stack, receipt: DropReceipt): Promise<StoredReject[]> {
  return collect(readRejects(new Bucket(stack.s3, stack.deployment.stateBucket), receipt));
}
