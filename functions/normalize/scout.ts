import type { Issue } from '../../shared/issue.js';
import type { PartMessage } from '../pass.js';
import { callInSandbox, Death } from '../sandbox.js';
import { LIMIT_ISSUES } from './limit-issues.js';
import { loadPart } from './open-part.js';
import type { Patience } from './patience.js';
import { startRouting } from './routing.js';
import { runWithin } from './run-within.js';
import type { Normalize } from './services.js';

/** The records of a part that must not be converted, by their places in it. */
export interface Hazards {
  killers: Map<number, Death['cause']>;
  /** From here on, nothing is known to be safe. */
  rest?: { from: number; issue: Issue };
}

export interface Errand {
  message: PartMessage;
  from: number;
  /** After how long to turn back, counted from the first record. */
  milliseconds: number;
  recordMilliseconds: number;
}

/** Has a second process convert the part and throw the results away, to learn which records kill it. */
export async function scoutPart(
  normalize: Normalize,
  message: PartMessage,
  count: number,
  { bundleUrl, patience }: { bundleUrl: string; patience: Patience },
): Promise<Hazards> {
  normalize.lookups.forget();
  const killers: Hazards['killers'] = new Map();
  // What the scout gets through must be converted once more.
  const reserve = patience.left / 2;
  // A slow read from S3 is no reason to give up on records.
  const mostForLoading = patience.left / 20;
  let from = 0;
  let issue = LIMIT_ISSUES.outOfTime;

  while (from < count && patience.left > reserve) {
    const errand = {
      message,
      from,
      milliseconds: patience.left - reserve,
      recordMilliseconds: patience.forRecord,
    };
    const started = Date.now();
    let loaded: number | undefined;
    const reached = await callInSandbox<Errand, number>(bundleUrl, errand, {
      firstStep: patience.left,
      laterSteps: patience.forRecord,
      onSteps: () => (loaded ??= Date.now()),
    });
    loaded ??= Date.now();
    patience.left -= Math.min(loaded - started, mostForLoading) + Date.now() - loaded;
    if (!(reached instanceof Death)) {
      from = reached;
      break;
    }
    if (reached.steps === 0) {
      if (reached.cause === 'time') throw new Error('The part and its lookup tables took too long to load.');
      issue = LIMIT_ISSUES.noRoom;
      break;
    }
    from += reached.steps;
    killers.set(from - 1, reached.cause);
    if (reached.cause === 'time') patience.sawHang();
  }
  return { killers, rest: from < count ? { from, issue } : undefined };
}

/** The scout's own side. Takes a step before each record, and gives the place at which it turned back. */
export async function runErrand(
  normalize: Normalize,
  { message, from, milliseconds, recordMilliseconds }: Errand,
  step: () => void,
): Promise<number> {
  const { frames, isLeftOut } = await loadPart(normalize, message);
  const routing = await startRouting(normalize, message.run);
  const until = Date.now() + milliseconds;
  let at = from;
  // The parent stops a record that hangs. This limit is for when the parent is gone.
  runWithin(milliseconds + 2 * recordMilliseconds, () => {
    for (; at < frames.length && Date.now() < until; at++) {
      step();
      if (!isLeftOut[at]) routing.route(frames[at]!);
    }
  });
  return at;
}
