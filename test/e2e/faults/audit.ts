import assert from 'node:assert/strict';
import type { LocalStack } from '../../../cli/local/stack.js';
import { Bucket } from '../../../functions/aws/bucket.js';
import type { DropReceipt } from '../../../functions/state/receipts.js';
import { eventsIn } from '../../functions/support/events.js';
import { drain, receipts, rejects } from '../support/stack.js';
import { TAKES, type PlannedDrop, type PlannedRecord } from './workload.js';

export type Config = keyof PlannedRecord['clean'];

/** A record that a queue must hold, in one of these forms. */
export interface Due {
  id: string;
  serial: number;
  forms: string[];
}

function isClean({ quality }: PlannedRecord, config: Config): boolean {
  return quality === 'good' || (quality === 'mendable' && config === 'fixed');
}

/** The records that this config publishes. */
export function publishedBy({ records, mostRejects }: PlannedDrop, config: Config): PlannedRecord[] {
  const clean = records.filter((record) => isClean(record, config));
  return records.length - clean.length > mostRejects ? [] : clean;
}

export function dueOf(dropId: string, records: PlannedRecord[], ...configs: Config[]): Due[] {
  return records.map(({ offset, serial, clean }) => ({
    id: `${dropId}-${offset}`,
    serial,
    forms: configs.map((config) => clean[config]),
  }));
}

/**
 * Checks that each upload has one receipt, with exact counts and exactly its rejects, and that of equal
 * uploads only one has published. Gives the receipt of that one, for each drop.
 */
export async function auditReceipts(
  stack: LocalStack,
  drops: PlannedDrop[],
  config: Config,
): Promise<Map<PlannedDrop, DropReceipt>> {
  const found = await receipts(stack);
  assert.deepEqual(found.map(({ drop }) => drop.key).sort(), drops.flatMap(({ keys }) => keys).sort());
  const originals = new Map<PlannedDrop, DropReceipt>();
  for (const planned of drops) {
    const all = found.filter(({ drop }) => planned.keys.includes(drop.key));
    const [original, ...others] = all.sort(
      (one, other) => Number(!!one.duplicateOf) - Number(!!other.duplicateOf),
    );
    await auditReceipt(stack, planned, original!, config);
    for (const other of others) {
      if (original!.clean === 0) await auditReceipt(stack, planned, other, config);
      else assert.deepEqual([other.status, other.duplicateOf, other.read], ['duplicate', original!.drop, 0]);
    }
    originals.set(planned, original!);
  }
  return originals;
}

async function auditReceipt(
  stack: LocalStack,
  planned: PlannedDrop,
  receipt: DropReceipt,
  config: Config,
): Promise<void> {
  const { drop, read, rejected, deliveries, unknownFields } = receipt;
  const clean = publishedBy(planned, config);
  const bad = planned.records.filter((record) => !isClean(record, config));
  const stored = (await rejects(stack, receipt)).map(({ id, issues }) => [id, issues[0]!.code === 'limit']);
  const expected = bad.map(({ offset, deed }) => [`${drop.id}-${offset}`, deed !== undefined]);
  if (bad.length > planned.mostRejects) {
    assert.deepEqual([drop.key, receipt.status, receipt.clean], [drop.key, 'rejected', 0]);
    assert.deepEqual(stored, [[drop.id, false], ...expected.slice(0, 100)]);
    return;
  }
  assert.deepEqual(
    [drop.key, read, receipt.clean, rejected, unknownFields.extra ?? 0],
    [drop.key, planned.records.length, clean.length, bad.length, clean.length],
  );
  for (const [name, takes] of Object.entries(TAKES)) {
    assert.equal(
      deliveries[name],
      clean.filter(({ serial }) => takes(serial)).length,
      `${drop.key} to ${name}`,
    );
  }
  assert.deepEqual(stored, expected);
}

/**
 * Empties the queues, and checks that those in `to` held exactly their share of the records due, and the
 * others nothing. Gives the number of repeats.
 */
export async function auditQueues(
  stack: LocalStack,
  records: Due[],
  { to = Object.keys(TAKES), resend }: { to?: string[]; resend?: number } = {},
): Promise<number> {
  const state = new Bucket(stack.s3, stack.deployment.stateBucket);
  let repeats = 0;
  for (const [name, takes] of Object.entries(TAKES)) {
    const share = to.includes(name) ? records.filter(({ serial }) => takes(serial)) : [];
    const due = new Map(share.map(({ id, forms }) => [id, forms]));
    const firstBodies = new Map<string, string>();
    for (const body of await drain(stack, stack.deployment.subscriptions[name]!.queueUrl)) {
      for (const { id, data, dataref, ...event } of eventsIn([body])) {
        const stored = dataref && (await state.read(dataref.slice(state.uriOf('').length)));
        const record = stored ? stored.bytes.toString() : JSON.stringify(data);
        const forms = due.get(id) ?? [];
        assert.ok(forms.includes(record), `${name} got ${id}, which is not due or not as expected`);
        assert.equal(event.resend, resend);
        if (firstBodies.has(id)) repeats++;
        else firstBodies.set(id, body);
        assert.ok(
          forms.length > 1 || body === firstBodies.get(id),
          `${name} got ${id} in two different messages`,
        );
      }
    }
    assert.equal(firstBodies.size, due.size, `${name} did not get every record`);
  }
  return repeats;
}
