import { NO_TEXT_RULES } from '../../../shared/core/text-rules.js';
import type { Feed } from '../../../shared/feed/feed.js';
import type { Raw } from '../../../shared/json/raw.js';
import { Planner } from '../../infer/shape/planner.js';
import type { Place } from '../../infer/shape/values.js';
import { counted } from '../../terminal.js';
import type { Editing } from '../config/apply.js';
import type { Sighting } from '../diagnose.js';

/** One edit of the config, and why. */
export interface Change extends Editing {
  /** In the clean record, folded as in receipts. */
  path: string;
  /** `is now optional`. */
  what: string;
  evidence: string;
  /** Further paths to which it does the same. */
  also?: { path: string; evidence: string }[];
  /** Whether a consumer that was written for the old schema may fail on the new records. */
  breaking: boolean;
  /** Set where only a rise in the clean records shows that it is right. */
  mustHelp?: boolean;
}

/** The ways to mend one thing, the smallest first. The first that passes the proof is taken. */
export type Remedies = Change[];

/** `3 values, such as orders.json:12: Expected …` */
export function evidenceOf(faulty: Sighting[]): string {
  const [{ where, faults }] = faulty as [Sighting];
  // The rest of the message offers remedies, of which this is one.
  const [finding] = faults![0]!.message.split(/(?<=\.) (?=(?:If|Add|Say|Give|To) )/);
  return `${counted(faulty.length, 'value')}, ${faulty.length > 1 ? 'the first ' : ''}at ${where}. ${finding}`;
}

/** The feed's text rules change values on purpose, which is no reason against a converter. And `false` may be data. */
export function plannerFor(feed: Feed): Planner {
  return new Planner({ ...feed, rules: { ...feed.rules, text: NO_TEXT_RULES } }, [], false);
}

/** The last key of a path, which hints at what its values mean. */
export function nameIn(path: string): string {
  return /([^.[\]*"]+)[\]["]*$/.exec(path)?.[1] ?? '';
}

export function placeAt(path: string, values: Raw[]): Place {
  const role =
    path === '' ? 'record' : path.endsWith('[]') ? 'item' : path.endsWith('*') ? 'member' : 'field';
  return {
    values,
    missing: 0,
    name: nameIn(path),
    role,
    depth: path.split(/[.[]/).length,
    trail: path === '' ? [] : [path],
  };
}

export function settledValues(sightings: Sighting[]): Raw[] {
  return sightings.flatMap(({ settled }) => (settled === undefined ? [] : [settled]));
}

/** Whether a sighting's value was refused for what it is, rather than for being absent or for a key in it. */
export function isRefused({ faults, settled, slot }: Sighting): boolean {
  // After a .pipe(), what was refused is not the value in the drop.
  if (!faults || slot.calls.some(({ name }) => name === 'pipe')) return false;
  return (
    settled !== undefined && faults.some(({ code, below }) => !below && (code === 'type' || code === 'value'))
  );
}

export function optionsOf(args: unknown[], index: number): Record<string, unknown> {
  return (args[index] ?? {}) as Record<string, unknown>;
}
