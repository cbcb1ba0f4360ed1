import assert from 'node:assert/strict';
import { identifyDrop } from '../../../functions/drop.js';
import { Bucket } from '../../../functions/aws/bucket.js';
import type { DropReceipt } from '../../../functions/state/receipts.js';
import { readResendResult, startResend } from '../../../functions/state/resends.js';
import { Random } from '../../../harness/random.js';
import { isS3 } from '../../functions/support/proxy.js';
import { receipts, rejects } from '../support/stack.js';
import { auditQueues, auditReceipts, dueOf, publishedBy, type Due } from './audit.js';
import { ProvingGround } from './proving-ground.js';
import { Workload, type PlannedDrop } from './workload.js';

interface TrialOptions {
  /** Fixes the drops and the sequence of choices. Which request meets which choice depends on timing. */
  seed: number;
  records: number;
  faults: number;
}

export interface TrialReport {
  /** By kind. */
  injected: Record<string, number>;
  drops: number;
  duplicates: number;
  killingRecords: number;
  hangingRecords: number;
  repeatedEvents: number;
  repeatedDeliveries: number;
  redriven: number;
}

type Originals = Map<PlannedDrop, DropReceipt>;

/**
 * Takes the local stack through a hard month while its functions are sabotaged: drops of every kind, a
 * subscription that is broken for a time, a deploy in the middle of a drop, a replay and a resend. Throws
 * unless every record is accounted for after each.
 */
export async function runTrial({ seed, records, faults }: TrialOptions): Promise<TrialReport> {
  const workload = new Workload(new Random(seed));
  const mixed = workload.mixed(records);
  const duringOutage = Array.from({ length: Math.ceil(records / 20_000) }, () =>
    workload.plan({ layout: 'lines', count: 40 }),
  );
  const duringDeploy = workload.plan({ layout: 'wrapped', count: 5_100 });
  const drops = [...mixed, ...duringOutage, duringDeploy];
  const ground = new ProvingGround(seed);
  const allow = (share: number): void => ground.saboteur.allow(Math.ceil(faults * share));
  try {
    await ground.start();
    const { stack } = ground;

    allow(0.4);
    await ground.upload(mixed);
    await ground.settle();
    const first = await auditReceipts(stack, mixed, 'first');
    let repeats = await auditQueues(
      stack,
      [...first].flatMap(([planned, { drop }]) => dueOf(drop.id, publishedBy(planned, 'first'), 'first')),
    );

    allow(0.05);
    repeats += await breakSubscription(ground, duringOutage);
    await auditReceipts(stack, [...mixed, ...duringOutage], 'first');

    allow(0.25);
    await deployInMidDrop(ground, duringDeploy);
    await replayAll(ground);
    const originals = await auditReceipts(stack, drops, 'fixed');
    repeats += await auditQueues(stack, dueAfterReplay(originals, duringDeploy));

    allow(0.3);
    repeats += await resendAll(ground, originals);
    ground.auditRoles();

    const deeds = drops.flatMap((drop) => drop.records.flatMap(({ deed }) => deed ?? []));
    return {
      injected: ground.saboteur.injected,
      drops: drops.length,
      duplicates: (await receipts(stack)).filter(({ duplicateOf }) => duplicateOf).length,
      killingRecords: deeds.filter((deed) => deed === 'kill').length,
      hangingRecords: deeds.filter((deed) => deed === 'hang').length,
      repeatedEvents: ground.repeatedEvents,
      repeatedDeliveries: repeats,
      redriven: ground.redriven,
    };
  } finally {
    await ground.stop();
  }
}

/** Until its parts are dead letters, the other subscription gets everything. After the redrive, it gets nothing more. */
async function breakSubscription(ground: ProvingGround, drops: PlannedDrop[]): Promise<number> {
  const { stack, saboteur } = ground;
  saboteur.brokenSubscription = 'fifths';
  await ground.upload(drops);
  await stack.idle();

  const bucket = new Bucket(stack.s3, stack.deployment.dropBucket);
  const due: Due[] = [];
  for (const planned of drops) {
    const key = planned.keys[0]!;
    const { id } = identifyDrop({ bucket: bucket.name, key, ...(await bucket.head(key))! });
    due.push(...dueOf(id, publishedBy(planned, 'first'), 'first'));
  }
  const repeats = await auditQueues(stack, due, { to: ['packed'] });
  saboteur.brokenSubscription = undefined;
  await ground.settle();
  return repeats + (await auditQueues(stack, due, { to: ['fifths'] }));
}

/** The drop is cut by the first config, and its last part is converted by the fixed one, which needs more of it. */
async function deployInMidDrop(ground: ProvingGround, planned: PlannedDrop): Promise<void> {
  const { stack, saboteur } = ground;
  let deployed: Promise<void> | undefined;
  saboteur.gate = (request) => {
    if (request.service !== 's3' || !isS3(request, 'GetObject', 'parts/') || !request.key.includes('/1_'))
      return undefined;
    return (deployed ??= ground.deployFix().then(() => stack.killFunction('normalize')));
  };
  await ground.upload([planned]);
  await ground.settle();
  await deployed;
  saboteur.gate = undefined;

  const receipt = (await receipts(stack)).find(({ drop }) => drop.key === planned.keys[0])!;
  assert.equal(receipt.read, planned.records.length);
  assert.equal((await rejects(stack, receipt)).at(-1)?.issues[0]?.code, 'recut');
}

async function replayAll(ground: ProvingGround): Promise<void> {
  const rejecting = (await receipts(ground.stack)).filter(({ rejected }) => rejected > 0);
  await ground.request(rejecting.map(({ drop }) => ({ format: 1, drop, revision: 1, whole: false })));
  await ground.settle();
}

function dueAfterReplay(originals: Originals, duringDeploy: PlannedDrop): Due[] {
  return [...originals].flatMap(([planned, { drop }]) => {
    const published = publishedBy(planned, 'fixed');
    if (planned === duringDeploy) return dueOf(drop.id, published, 'first', 'fixed');
    const before = new Set(publishedBy(planned, 'first'));
    return dueOf(
      drop.id,
      published.filter((record) => !before.has(record)),
      'fixed',
    );
  });
}

async function resendAll(ground: ProvingGround, originals: Originals): Promise<number> {
  const { stack, state } = ground;
  const before = await receipts(stack);
  await ground.request(
    await Promise.all([...originals.values()].map(({ drop }) => startResend(state, drop))),
  );
  await ground.settle();

  assert.deepEqual(await receipts(stack), before);
  for (const { drop, clean } of originals.values()) {
    const result = await readResendResult(state, drop.id, 1);
    assert.deepEqual([drop.key, result?.resent, result?.rejected], [drop.key, clean, 0]);
  }
  const due = [...originals].flatMap(([planned, { drop }]) =>
    dueOf(drop.id, publishedBy(planned, 'fixed'), 'fixed'),
  );
  return auditQueues(stack, due, { resend: 1 });
}
