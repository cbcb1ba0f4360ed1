import { setting } from '../environment.js';
import { parseFormatted } from '../format.js';
import type { PartMessage } from '../pass.js';
import { createQueueHandler, type QueueHandler } from '../queue-handler.js';
import { readMarker, sumIfComplete, writeMarker, type PartMarker } from '../state/markers.js';
import { readReceipt, receiptOf, settles, writeReceipt } from '../state/receipts.js';
import { publishPart } from './publish-part.js';
import { createNormalize, type Normalize } from './services.js';

/** The function that converts each part and publishes its records. */
export function createNormalizeHandler(config: unknown): QueueHandler {
  const normalize = createNormalize(config);
  return createQueueHandler(normalize, setting('partsQueueUrl'), (body) =>
    handlePart(normalize, parseFormatted(body, 'A message on the parts queue')),
  );
}

async function handlePart(normalize: Normalize, message: PartMessage): Promise<void> {
  const { state, telemetry } = normalize;
  const { run: pass, part } = message;
  telemetry.workingOn(pass.drop, pass.revision);

  if (settles(await readReceipt(state, pass.drop.id), pass)) return;

  // A part that is done goes on to the check below: whoever did it may have died before the receipt.
  const marker = (await readMarker(state, pass, part.number)) ?? (await doPart(normalize, message));

  const outcome = await sumIfComplete(state, pass, part.number, marker.outcome);
  if (!outcome) return;

  const receipt = await writeReceipt(state, pass, (previous) => receiptOf(pass, outcome, previous));
  if (receipt) telemetry.dropFinished(receipt);
}

async function doPart(normalize: Normalize, { run: pass, part }: PartMessage): Promise<PartMarker> {
  const marker = await publishPart(normalize, pass, part);
  normalize.telemetry.partPublished(part.number, marker.outcome);

  // A drop that came in its message has no other part. With nothing to replay either, it needs no marker.
  const receiptSuffices = part.bytes !== undefined && marker.outcome.rejected === 0;
  return receiptSuffices ? marker : writeMarker(normalize.state, pass, part.number, marker);
}
