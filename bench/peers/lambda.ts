/** What people deploy by hand: one function that reads a drop, checks each line with zod, and sends the same events as ours. */
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { GetObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { SendMessageBatchCommand, SQSClient } from '@aws-sdk/client-sqs';
import { z } from 'zod';
import { reportUsage } from '../report-usage.js';
import { order } from './orders-zod.js';

export interface Job {
  Bucket: string;
  Key: string;
  QueueUrl: string;
  pack: boolean;
}

const SENDS_AT_ONCE = 16;
const PACKED_CHARACTERS = 60_000;

const s3 = new S3Client({ forcePathStyle: true });
const sqs = new SQSClient();
const schema = z.compile(order, { strict: true });
reportUsage();

export async function handler({ Bucket, Key, QueueUrl, pack }: Job): Promise<void> {
  const { Body, ETag, LastModified } = await s3.send(new GetObjectCommand({ Bucket, Key }));
  const dropId = ETag!.replaceAll('"', '');
  const attributes = { source: `s3://${Bucket}/${Key}`, type: 'orders', time: LastModified!.toISOString() };
  const sends: Promise<void>[] = [];
  let bodies: string[] = [];
  let packed = '';

  function flush(): void {
    const Entries = bodies.map((MessageBody, i) => ({ Id: `${i}`, MessageBody, MessageGroupId: dropId }));
    bodies = [];
    sends.push(
      sqs.send(new SendMessageBatchCommand({ QueueUrl, Entries })).then(({ Failed }) => {
        if (Failed?.length) throw new Error('Some messages were not sent.');
      }),
    );
  }

  let count = 0;
  for await (const line of createInterface({ input: Body as Readable })) {
    const data = schema.parse(JSON.parse(line));
    const json = JSON.stringify({ specversion: '1.0', id: `${dropId}-${count++}`, ...attributes, data });
    if (!pack) bodies.push(json);
    else if ((packed += `,${json}`).length > PACKED_CHARACTERS) {
      bodies.push(`[${packed.slice(1)}]`);
      packed = '';
    }
    if (bodies.length === 10) flush();
    if (sends.length === SENDS_AT_ONCE) await sends.shift();
  }
  if (packed) bodies.push(`[${packed.slice(1)}]`);
  if (bodies.length > 0) flush();
  await Promise.all(sends);
}
