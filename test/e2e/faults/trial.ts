import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SendMessageCommand } from '@aws-sdk/client-sqs';
import type { ObservedRequest } from '../../../cli/local/requests.js';
import { startLocalStack, type LocalStack } from '../../../cli/local/stack.js';
import { readOwnDepths, redrive, OWN_QUEUES } from '../../../cli/operate/queues.js';
import { Random } from '../../../harness/random.js';
import { s3Event } from '../../functions/support/events.js';
import { startProxy, type Proxy } from '../../functions/support/proxy.js';
import { deniedRequests } from '../support/iam.js';
import { put, receipts, writeProject } from '../support/stack.js';
import { auditQueues, auditReceipts } from './audit.js';
import { Saboteur } from './saboteur.js';
import { planDrops, workloadConfig } from './workload.js';

interface TrialOptions {
  /** Fixes the drops and the sequence of choices. Which request meets which choice depends on timing. */
  seed: number;
  records: number;
  faults: number;
}

export interface TrialReport {
  drops: number;
  /** By kind. */
  injected: Record<string, number>;
  repeatedEvents: number;
  repeatedDeliveries: number;
  redriven: number;
}

/**
 * Sends drops through the local stack while its functions are sabotaged, then fixes the feed and
 * replays them under more faults. Throws unless every record is accounted for after each of the two.
 */
export async function runTrial({ seed, records, faults }: TrialOptions): Promise<TrialReport> {
  const random = new Random(seed);
  const drops = planDrops(random, records);
  const config = join(writeProject({ 'config.ts': workloadConfig({ fixed: false }) }), 'config.ts');
  const requests: ObservedRequest[] = [];
  const saboteur = new Saboteur(new Random(seed + 1), (name) => stack.killFunction(name));
  let proxy: Proxy | undefined;
  const stack = await startLocalStack({
    config,
    functionEndpoint: async (emulator) => (proxy = await startProxy(emulator, saboteur.intercept)).endpoint,
    onRequest: (request) => request.caller && requests.push(request),
  });
  try {
    const report = {
      drops: drops.length,
      injected: saboteur.injected,
      repeatedEvents: 0,
      repeatedDeliveries: 0,
      redriven: 0,
    };

    saboteur.allow(Math.ceil(faults * 0.6));
    for (const { key, body } of drops) await put(stack, key, body);
    const events = drops.map(({ key }) => s3Event({ bucket: stack.deployment.dropBucket, key }));
    report.repeatedEvents = await sendUnreliably(stack, random, events, 0);
    report.redriven += await settle(stack);
    await auditReceipts(stack, drops, ({ quality }) => quality === 'good');
    report.repeatedDeliveries += await auditQueues(stack, drops, ({ quality }) => quality === 'good');

    saboteur.allow(Math.ceil(faults * 0.4));
    writeFileSync(config, workloadConfig({ fixed: true }));
    await stack.reload();
    const replays = (await receipts(stack))
      .filter(({ rejected }) => rejected > 0)
      .map(({ drop }) => JSON.stringify({ format: 1, drop, revision: 1, whole: false }));
    report.repeatedEvents += await sendUnreliably(stack, random, replays, 1);
    report.redriven += await settle(stack);
    await auditReceipts(stack, drops, ({ quality }) => quality !== 'broken');
    report.repeatedDeliveries += await auditQueues(stack, drops, ({ quality }) => quality === 'mendable');

    assert.deepEqual(deniedRequests(stack.template, requests), []);
    return report;
  } finally {
    await stack.stop();
    await proxy?.stop();
  }
}

/** Sends each message to intake `least` times, and every other one once more, out of order. Gives the extras. */
async function sendUnreliably(
  stack: LocalStack,
  random: Random,
  bodies: string[],
  least: 0 | 1,
): Promise<number> {
  const extras = bodies.filter((_, index) => index % 2 === 0);
  for (const MessageBody of least ? [...bodies, ...extras] : extras) {
    const DelaySeconds = Math.round(random.fraction());
    await stack.sqs.send(
      new SendMessageCommand({ QueueUrl: stack.deployment.intake.queueUrl, MessageBody, DelaySeconds }),
    );
  }
  return extras.length;
}

/** Waits for the work to end. A message that was unlucky ten times is redriven, as an operator would. */
async function settle(stack: LocalStack): Promise<number> {
  let redriven = 0;
  for (let round = 0; round < 10; round++) {
    await stack.idle();
    const depths = await readOwnDepths(stack);
    const dead = OWN_QUEUES.filter((name) => depths[name].deadLetters);
    if (dead.length === 0) return redriven;
    for (const name of dead) {
      redriven += depths[name].deadLetters!;
      await redrive(stack.sqs, stack.deployment[name].deadLetterQueueUrl);
    }
  }
  assert.fail('Some messages are dead-lettered however often they are redriven.');
}
