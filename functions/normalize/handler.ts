import { endAsDuplicate, endWithOutcome, hasEnded } from '../end-pass.js';
import { parseFormatted } from '../format.js';
import type { PartMessage } from '../pass.js';
import { createQueueHandler, type Attempt, type QueueHandler } from '../queue-handler.js';
import { serveIfInSandbox } from '../sandbox.js';
import { readMarker, sumIfComplete, writeMarker, type PartMarker } from '../state/markers.js';
import { needsNoMarker } from '../state/outcome.js';
import { publishPart } from './publish-part.js';
import { runErrand, type Errand } from './scout.js';
import { createNormalize, type Normalize } from './services.js';
import { tryPart } from './trial.js';

/** The function that converts each part and publishes its records. `bundleUrl` is the file that calls this. */
export function createNormalizeHandler(config: unknown, bundleUrl?: string): QueueHandler {
  const normalize = createNormalize(config);
  serveIfInSandbox((errand: Errand, step) => runErrand(normalize, errand, step));
  return createQueueHandler(normalize, { queueUrl: normalize.partsQueueUrl, bundleUrl }, (body, attempt) =>
    handlePart(normalize, parseFormatted(body, 'A message on the parts queue'), attempt),
  );
}

async function handlePart(normalize: Normalize, message: PartMessage, attempt: Attempt): Promise<void> {
  const { state, telemetry } = normalize;
  const { run: pass, part } = message;
  telemetry.workingOn(pass.drop, pass.revision);
  telemetry.inFeed(pass.feed);

  if (await hasEnded(state, pass)) return;
  if (message.trial) return tryPart(normalize, message, attempt);

  // A part that is done goes on to the check below: whoever did it may have died before the receipt.
  const marker = (await readMarker(state, pass, part.number)) ?? (await doPart(normalize, message, attempt));

  const outcome = marker && (await sumIfComplete(state, pass, part.number, marker.outcome));
  if (outcome) await endWithOutcome(normalize, pass, outcome);
}

/** Undefined if the drop has turned out to be a duplicate. */
async function doPart(
  normalize: Normalize,
  message: PartMessage,
  attempt: Attempt,
): Promise<PartMarker | undefined> {
  const { run: pass, part } = message;
  const done = await publishPart(normalize, message, attempt);
  if ('duplicateOf' in done) return endAsDuplicate(normalize, pass, done.duplicateOf).then(() => undefined);

  // A resend's records were counted when they were first published, and its rejects do not stand.
  if (!pass.resend) normalize.telemetry.partPublished(part.number, done.outcome);
  return needsNoMarker(pass, done.outcome) ? done : writeMarker(normalize.state, pass, part.number, done);
}
