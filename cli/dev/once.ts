import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { Bucket } from '../../functions/aws/bucket.js';
import { listReceipts, readReceipt, type DropReceipt } from '../../functions/state/receipts.js';
import { print } from '../output.js';
import { counted, paint, printable, say } from '../terminal.js';
import type { Consumer } from './consumers.js';
import { uploadFiles, type DropFile } from './drop-folder.js';
import { takeMessages } from '../local/queues.js';
import { countsText, receiptLine, showRejects } from './receipt-log.js';
import type { LocalStack } from '../local/stack.js';

const PREVIEW = { drops: 3, bytes: 4096, lines: 12, columns: 400 };

/** Sends the files through the stack, and shows what went in, what came out and what did not. */
export async function runOnce(stack: LocalStack, files: DropFile[], consumers: Consumer[]): Promise<void> {
  const drops = files.filter(({ isDrop }) => isDrop);
  for (const drop of drops.slice(0, PREVIEW.drops)) await preview(drop);
  await uploadFiles(stack, files);
  await stack.idle();

  await printMessages(stack, consumers);
  for (const consumer of consumers) {
    say(paint('bold', `Consumed by ${consumer.subscription}`));
    await consumer.start(stack);
    await stack.idle();
  }
  const state = new Bucket(stack.s3, stack.deployment.stateBucket);
  const receipts = await readReceipts(state);
  say();
  await showRejects(state, receipts);
  showSummary(receipts);
  for (const consumer of consumers) await consumer.showOutcome(stack);

  const finished = new Set(receipts.map(({ drop }) => drop.key));
  const unfinished = drops.map(({ key }) => key).filter((key) => !finished.has(key));
  if (unfinished.length > 0) {
    throw new Error(`No receipt came for ${unfinished.join(', ')}: a function kept failing, as shown above.`);
  }
}

async function preview({ path, key }: DropFile): Promise<void> {
  const start = await buffer(createReadStream(path, { end: PREVIEW.bytes }));
  const isWhole = start.length <= PREVIEW.bytes;
  // Streaming holds back a character that the cut has split.
  const text = new TextDecoder().decode(start, { stream: !isWhole });
  if (/[\0\ufffd]/.test(text)) return;

  const lines = text.trimEnd().split(/\r?\n/);
  say(paint('bold', `Raw ${printable(key)}`));
  for (const line of lines.slice(0, PREVIEW.lines)) {
    const ellipsis = line.length > PREVIEW.columns ? '…' : '';
    say(paint('dim', printable(line.slice(0, PREVIEW.columns).replaceAll('\t', '  ')) + ellipsis));
  }
  if (lines.length > PREVIEW.lines || !isWhole) say(paint('dim', '…'));
  say();
}

async function printMessages({ sqs, deployment }: LocalStack, consumers: Consumer[]): Promise<void> {
  for (const [name, { queueUrl }] of Object.entries(deployment.subscriptions)) {
    if (consumers.some(({ subscription }) => subscription === name)) continue;
    say(paint('bold', `Delivered to ${name}`));
    for await (const body of takeMessages(sqs, queueUrl)) {
      await print(process.stdout.isTTY ? printable(body) : body);
    }
  }
}

async function readReceipts(state: Bucket): Promise<DropReceipt[]> {
  const receipts: DropReceipt[] = [];
  for await (const { dropId } of listReceipts(state)) receipts.push((await readReceipt(state, dropId))!);
  return receipts.sort((a, b) => a.drop.key.localeCompare(b.drop.key));
}

function showSummary(receipts: DropReceipt[]): void {
  const total = { clean: 0, rejected: 0, skipped: 0 };
  for (const receipt of receipts) {
    say(receiptLine(receipt));
    total.clean += receipt.clean;
    total.rejected += receipt.rejected;
    total.skipped += receipt.skipped ?? 0;
  }
  say(paint('bold', `${counted(receipts.length, 'drop')}: ${countsText(total)}`));
}
