import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { GetObjectCommand, ListObjectsV2Command, PutObjectCommand } from '@aws-sdk/client-s3';
import type { ObservedRequest } from '../cli/local/requests.js';
import { startLocalStack } from '../cli/local/stack.js';
import { STATE_FOLDERS } from '../functions/settings.js';
import type { FunctionName } from '../infra/bundle.js';
import type { Receipt } from '../shared/engine/receipt.js';
import { projectPath, writePieces } from './workshop.js';

export interface Usage {
  /** From its first request to its last. */
  seconds: number;
  peakMegabytes: number;
}

/** Sends one drop of `records` clean orders through the local stack, with one process for each function. */
export async function stackTrial(
  file: string,
  records: number,
  pack: boolean,
  onRequest?: (request: ObservedRequest) => void,
): Promise<Record<FunctionName, Usage>> {
  const config = writePieces(`stack-${pack}.ts`, [
    `import pipelineWith from ${JSON.stringify(projectPath('bench/stack-config.ts'))}; export default pipelineWith(${pack});`,
  ]);
  const blank = { seconds: 0, peakMegabytes: 0 };
  const usage = { intake: { ...blank }, normalize: { ...blank } };
  const starts: Partial<Record<FunctionName, number>> = {};
  const stack = await startLocalStack({
    config,
    concurrency: 1,
    onRequest(request) {
      if (!request.caller) return;
      usage[request.caller].seconds =
        (performance.now() - (starts[request.caller] ??= performance.now())) / 1000;
      onRequest?.(request);
    },
    onLog(name, line) {
      const [word, peak] = line.split(' ');
      if (word === 'usage') usage[name].peakMegabytes = Number(peak);
    },
  });
  try {
    const { s3, deployment } = stack;
    await s3.send(
      new PutObjectCommand({
        Bucket: deployment.dropBucket,
        Key: 'orders/drop.json',
        Body: readFileSync(file),
      }),
    );
    await stack.idle();
    // Long enough for each function's last report.
    await sleep(300);
    const Bucket = deployment.stateBucket;
    const { Contents } = await s3.send(new ListObjectsV2Command({ Bucket, Prefix: STATE_FOLDERS.receipts }));
    const { Body } = await s3.send(new GetObjectCommand({ Bucket, Key: Contents![0]!.Key }));
    assert.equal((JSON.parse(await Body!.transformToString()) as Receipt).deliveries.clean, records);
    return usage;
  } finally {
    await stack.stop();
  }
}
