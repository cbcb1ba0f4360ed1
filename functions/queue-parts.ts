import { sendAll } from './aws/queue-sender.js';
import { FORMAT } from './format.js';
import { groupOf, type PartMessage, type PassPart } from './pass.js';
import type { Services } from './services.js';

/** Sends a message for each part to the normalize function. */
export async function queueParts(
  { sqs, telemetry, partsQueueUrl }: Services,
  shared: Omit<PartMessage, 'format' | 'part'>,
  parts: readonly PassPart[],
): Promise<void> {
  const messages = parts.map((part): PartMessage => ({ format: FORMAT, ...shared, part }));
  await sendAll(sqs, { queueUrl: partsQueueUrl, group: groupOf(shared) }, messages);
  telemetry.partsQueued(shared.run);
}
