import assert from 'node:assert/strict';
import type { LocalStack } from '../../../cli/local/stack.js';
import { Bucket } from '../../../functions/aws/bucket.js';
import type { DropReceipt } from '../../../functions/state/receipts.js';
import { eventsIn } from '../../functions/support/events.js';
import { drain, receipts, rejects } from '../support/stack.js';
import { TAKES, type PlannedDrop, type PlannedRecord } from './workload.js';

type IsClean = (record: PlannedRecord) => boolean;

/** Checks that each drop has one receipt, with exact counts and exactly its rejects. */
export async function auditReceipts(
  stack: LocalStack,
  drops: PlannedDrop[],
  isClean: IsClean,
): Promise<void> {
  const found = await receipts(stack);
  assert.deepEqual(found.map(({ drop }) => drop.key).sort(), drops.map(({ key }) => key).sort());
  for (const { key, records } of drops) {
    const receipt = found.find(({ drop }) => drop.key === key)!;
    const clean = records.filter(isClean);
    const { read, rejected, deliveries, unknownFields } = receipt;
    assert.deepEqual(
      [key, read, receipt.clean, rejected, unknownFields.extra ?? 0],
      [key, records.length, clean.length, records.length - clean.length, clean.length],
    );
    for (const [name, takes] of Object.entries(TAKES)) {
      assert.equal(deliveries[name], clean.filter(({ serial }) => takes(serial)).length, `${key} to ${name}`);
    }
    assert.deepEqual(
      (await rejects(stack, receipt)).map(({ id }) => id),
      records.filter((record) => !isClean(record)).map((record) => idOf(receipt, record)),
    );
  }
}

/** Empties the queues, and checks that they held exactly the records due. Gives the number of repeats. */
export async function auditQueues(stack: LocalStack, drops: PlannedDrop[], isDue: IsClean): Promise<number> {
  const found = await receipts(stack);
  const state = new Bucket(stack.s3, stack.deployment.stateBucket);
  let repeats = 0;
  for (const [name, takes] of Object.entries(TAKES)) {
    const due = new Map<string, string>();
    for (const { key, records } of drops) {
      const receipt = found.find(({ drop }) => drop.key === key)!;
      for (const record of records)
        if (isDue(record) && takes(record.serial)) due.set(idOf(receipt, record), record.clean);
    }
    const firstBodies = new Map<string, string>();
    for (const body of await drain(stack, stack.deployment.subscriptions[name]!.queueUrl)) {
      for (const { id, data, dataref } of eventsIn([body])) {
        if (firstBodies.has(id)) repeats++;
        else firstBodies.set(id, body);
        assert.ok(body === firstBodies.get(id), `${name} got ${id} in two different messages`);
        const stored = dataref && (await state.read(dataref.slice(state.uriOf('').length)));
        const record = stored ? stored.bytes.toString() : JSON.stringify(data);
        assert.ok(record === due.get(id), `${name} got ${id}, which is not due or not as expected`);
      }
    }
    assert.equal(firstBodies.size, due.size, `${name} did not get every record`);
  }
  return repeats;
}

function idOf({ drop }: DropReceipt, { offset }: PlannedRecord): string {
  return `${drop.id}-${offset}`;
}
