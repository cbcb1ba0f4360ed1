import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { SQSEvent } from 'aws-lambda';
import { buildRuntime, FunctionProcess } from '../cli/local/function-process.js';
import { consumerFunction } from '../cli/local/functions.js';
import { startLocalStack } from '../cli/local/stack.js';
import { Bucket } from '../functions/aws/bucket.js';
import type { Job } from './peers/lambda.js';
import { LAST_REPORT_MILLISECONDS, stackConfig, stackTrial } from './stack-trial.js';
import { compile, figure, median, ordersFile, scratchPath, target } from './workshop.js';

const ROUNDS = 3;

const WORKLOADS = [
  {
    name: 'One drop of 100,000 orders, a message each',
    records: 100_000,
    drops: 1,
    pack: false,
    least: 1.75,
  },
  { name: 'The same, packed', records: 100_000, drops: 1, pack: true },
  { name: '500 drops of 100 orders, a message each', records: 100, drops: 500, pack: false },
];

/** The seconds of CPU that the hand-written function takes, with the same runtime, heap and emulator as ours. */
async function peerTrial(
  file: string,
  { records, drops, pack }: (typeof WORKLOADS)[number],
): Promise<number> {
  let messages = 0;
  let cpuSeconds = 0;
  const stack = await startLocalStack({
    config: stackConfig(pack),
    onRequest(request) {
      if (request.service === 'sqs' && request.operation === 'SendMessageBatch')
        messages += (request.input.Entries as unknown[]).length;
    },
  });
  const { stateBucket, subscriptions } = stack.deployment;
  // The state bucket tells nobody of an upload, so our own functions stay idle.
  const job: Job = {
    Bucket: stateBucket,
    Key: 'orders/0.json',
    QueueUrl: subscriptions.clean!.queueUrl,
    pack,
  };
  const host = { endpoint: stack.endpoint, runtimeFile: await buildRuntime(dirname(scratchPath('runtime'))) };
  const code = consumerFunction('peer', compile('bench/peers/lambda.ts'), job.QueueUrl, host);
  const peer = new FunctionProcess({ ...code, memorySize: 1769, timeoutSeconds: 900 }, (line) => {
    if (line.startsWith('usage')) cpuSeconds = Number(line.split(' ')[2]);
  });
  try {
    await new Bucket(stack.s3, job.Bucket).write(job.Key, readFileSync(file));
    for (let i = 0; i < drops; i++) await peer.invoke(job as unknown as SQSEvent);
    await sleep(LAST_REPORT_MILLISECONDS);
    assert(pack ? messages > 0 : messages === records * drops);
    return cpuSeconds;
  } finally {
    await peer.kill();
    await stack.stop();
  }
}

/** What Lambda bills: the functions' own CPU, cold starts included. The emulator is in another process. */
export async function cpu(): Promise<void> {
  for (const workload of WORKLOADS) {
    const { name, records, drops, pack, least } = workload;
    const file = ordersFile(records, 'lines');
    const [ours, theirs]: [number[], number[]] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      const { intake, normalize } = await stackTrial(file, records, pack, { drops });
      ours.push(intake.cpuSeconds + normalize.cpuSeconds);
      theirs.push(await peerTrial(file, workload));
    }
    figure(name, `ours ${median(ours).toFixed(2)} s, hand-written ${median(theirs).toFixed(2)} s`);
    const ratio = median(theirs) / median(ours);
    if (least) target('  theirs over ours', ratio, '×', { least });
    else figure('  theirs over ours', `${ratio.toFixed(2)}×`);
  }
}
