import { createHash } from 'node:crypto';
import type { Frame } from '../../shared/reader/records/frame.js';
import type { Bucket } from '../aws/bucket.js';
import { FORMAT, type Formatted } from '../format.js';
import { passFolder, type Pass } from '../pass.js';
import { recordId } from '../record-id.js';
import { STATE_FOLDERS } from '../settings.js';
import { packFlags, unpackFlags } from './published.js';

/**
 * For each subscription, the places of a part's records that it has. It goes by record, because a deploy before the
 * next try may make other records clean.
 */
export type Progress = Map<string, Set<number>>;

/** Written only when a part fails. All that it says stays true, so a rival's overwrite costs only repeats. */
interface StoredProgress extends Formatted {
  /** Of the records' ids: a drop that travels in its message may be cut anew under the same pass id. */
  cut: string;
  sent: [subscription: string, flags: string][];
}

function progressKey(pass: Pass, part: number): string {
  return `${passFolder(STATE_FOLDERS.markers, pass)}progress/${part}.json`;
}

function cutOf({ drop }: Pass, frames: readonly Frame[]): string {
  const hash = createHash('sha256');
  for (const frame of frames) hash.update(`${recordId(drop, frame)} ${frame.length}\n`);
  return hash.digest('base64');
}

export async function readProgress(
  state: Bucket,
  pass: Pass,
  part: number,
  frames: readonly Frame[],
): Promise<Progress> {
  const stored = (await state.readJson<StoredProgress>(progressKey(pass, part)))?.value;
  if (!stored || stored.cut !== cutOf(pass, frames)) return new Map();
  const placesIn = (flags: string): number[] =>
    unpackFlags(flags, frames.length).flatMap((has, at) => (has ? at : []));
  return new Map(stored.sent.map(([name, flags]) => [name, new Set(placesIn(flags))]));
}

export async function writeProgress(
  state: Bucket,
  pass: Pass,
  part: number,
  frames: readonly Frame[],
  progress: Progress,
): Promise<void> {
  const stored: StoredProgress = {
    format: FORMAT,
    cut: cutOf(pass, frames),
    sent: [...progress].map(([name, places]) => [name, packFlags(frames.map((_, at) => places.has(at)))]),
  };
  await state.write(progressKey(pass, part), `${JSON.stringify(stored)}\n`, 'application/json');
}
