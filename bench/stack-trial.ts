import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ObservedRequest } from '../cli/local/requests.js';
import { startLocalStack } from '../cli/local/stack.js';
import { Bucket } from '../functions/aws/bucket.js';
import { listReceipts, readReceipt } from '../functions/state/receipts.js';
import type { FunctionName } from '../infra/bundle.js';
import { projectPath, writePieces } from './workshop.js';

export interface Usage {
  /** From its first request to its last. */
  seconds: number;
  peakMegabytes: number;
  cpuSeconds: number;
}

/** Long enough for each function's last report. */
export const LAST_REPORT_MILLISECONDS = 400;

export function stackConfig(pack: boolean): string {
  return writePieces(`stack-${pack}.ts`, [
    `import pipelineWith from ${JSON.stringify(projectPath('bench/stack-config.ts'))}; export default pipelineWith(${pack});`,
  ]);
}

/** Sends drops of `records` clean orders through the local stack, with one process for each function. */
export async function stackTrial(
  file: string,
  records: number,
  pack: boolean,
  { drops = 1, onRequest }: { drops?: number; onRequest?: (request: ObservedRequest) => void } = {},
): Promise<Record<FunctionName, Usage>> {
  const blank = { seconds: 0, peakMegabytes: 0, cpuSeconds: 0 };
  const usage = { intake: { ...blank }, normalize: { ...blank } };
  const starts: Partial<Record<FunctionName, number>> = {};
  const stack = await startLocalStack({
    config: stackConfig(pack),
    concurrency: 1,
    onRequest(request) {
      if (!request.caller) return;
      usage[request.caller].seconds =
        (performance.now() - (starts[request.caller] ??= performance.now())) / 1000;
      onRequest?.(request);
    },
    onLog(name, line) {
      const [word, peak, cpu] = line.split(' ');
      if (word === 'usage')
        Object.assign(usage[name], { peakMegabytes: Number(peak), cpuSeconds: Number(cpu) });
    },
  });
  try {
    const { s3, deployment } = stack;
    const bytes = readFileSync(file);
    for (let i = 0; i < drops; i++)
      await new Bucket(s3, deployment.dropBucket).write(`orders/${i}.json`, bytes);
    await stack.idle();
    await sleep(LAST_REPORT_MILLISECONDS);
    const state = new Bucket(s3, deployment.stateBucket);
    let delivered = 0;
    for await (const { dropId } of listReceipts(state))
      delivered += (await readReceipt(state, dropId))!.deliveries.clean!;
    assert.equal(delivered, records * drops);
    return usage;
  } finally {
    await stack.stop();
  }
}
