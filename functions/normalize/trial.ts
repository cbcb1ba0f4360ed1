import { REJECTS_KEPT, tooManyRejects } from '../../shared/feed/delivery-options.js';
import { endWithRefusal } from '../end-pass.js';
import { FORMAT } from '../format.js';
import type { PartMessage, Pass } from '../pass.js';
import type { Attempt } from '../queue-handler.js';
import { queueParts } from '../queue-parts.js';
import { readManifest } from '../state/manifests.js';
import { readMarker, sumIfComplete, writeMarker, type Marker } from '../state/markers.js';
import { mergeOutcomes, type Outcome } from '../state/outcome.js';
import { readRejects, writeRejects, type StoredReject } from '../state/rejects.js';
import { readVerdict, trialOf, writeVerdict, type Verdict } from '../state/verdicts.js';
import { PartConverter } from './part-converter.js';
import { feedOf } from './routing.js';
import type { Normalize } from './services.js';

/**
 * A trial converts every part of a pass and sends nothing, to hold its rejects against `maxRejects`. The
 * part that completes it either rejects the drop or queues all the parts again, to be published.
 */
export async function tryPart(normalize: Normalize, message: PartMessage, attempt: Attempt): Promise<void> {
  const { run: pass, part, operator } = message;
  const verdict =
    (await readVerdict(normalize.state, pass)) ?? (await reachVerdict(normalize, message, attempt));
  if (verdict?.refusal)
    return endWithRefusal(normalize, pass, verdict.refusal.issue, verdict.refusal.samples);
  if (verdict?.part !== part.number) return;

  const parts = pass.partCount === 1 ? [part] : await readParts(normalize, pass);
  await queueParts(normalize, { run: pass, operator }, parts);
}

async function readParts({ state }: Normalize, { drop, revision }: Pass): Promise<PartMessage['part'][]> {
  const manifest = await readManifest(state, drop.id, revision);
  if (!manifest)
    throw new Error('The manifest of the drop is missing. Nothing but oneshape may change that folder.');
  return manifest.parts;
}

/** Undefined while other parts are still to be counted. */
async function reachVerdict(
  normalize: Normalize,
  message: PartMessage,
  attempt: Attempt,
): Promise<Verdict | undefined> {
  const { state, pipeline } = normalize;
  const { run: pass, part } = message;
  const trial = trialOf(pass);
  let marker = await readMarker<Marker>(state, trial, part.number);
  if (!marker) {
    marker = { format: FORMAT, outcome: await countPart(normalize, message, attempt) };
    if (pass.partCount > 1) marker = await writeMarker(state, trial, part.number, marker);
  }
  const outcome = await sumIfComplete(state, trial, part.number, marker.outcome);
  if (!outcome) return undefined;

  const feed = feedOf(pipeline, pass);
  const issue = feed && tooManyRejects(feed.delivery, outcome.rejected, outcome.clean + outcome.rejected);
  const refusal = issue && { issue, samples: await keepSamples(normalize, pass, outcome) };
  return writeVerdict(state, pass, { format: FORMAT, part: part.number, refusal });
}

async function countPart(normalize: Normalize, message: PartMessage, attempt: Attempt): Promise<Outcome> {
  const outcome = mergeOutcomes([]);
  const samples: StoredReject[] = [];
  for await (const { clean, rejects } of (await PartConverter.open(normalize, message, attempt)).batches()) {
    outcome.clean += clean.length;
    outcome.rejected += rejects.length;
    samples.push(...rejects.slice(0, REJECTS_KEPT - samples.length));
  }
  const rejectFiles = await writeRejects(normalize.state, trialOf(message.run), message.part.number, samples);
  return { ...outcome, rejectFiles };
}

/** Gathers the drop's first rejects in one file. */
async function keepSamples({ state }: Normalize, pass: Pass, outcome: Outcome): Promise<string[]> {
  const samples: StoredReject[] = [];
  for await (const reject of readRejects(state, outcome)) if (samples.push(reject) === REJECTS_KEPT) break;
  return writeRejects(state, pass, 0, samples);
}
