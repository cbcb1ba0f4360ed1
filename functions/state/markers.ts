import type { Bucket } from '../aws/bucket.js';
import { collect, mapAhead } from '../concurrency.js';
import { FORMAT, parseFormatted, type Formatted } from '../format.js';
import { passFolder, type Pass } from '../pass.js';
import { STATE_FOLDERS } from '../settings.js';
import { mergeOutcomes, type Outcome } from './outcome.js';
import type { Published } from './published.js';

/**
 * Markers form a tree. Level 0 has one for each part, and each full group of them has one on the next
 * level, with their sum. So a part lists one small folder, however many parts its drop has.
 */
const GROUP_SIZE = 100;

/** A trial's parts have only these. */
export interface Marker extends Formatted {
  outcome: Outcome;
}

/** Says that a part is published and its rejects are stored. */
export interface PartMarker extends Marker {
  published: Published;
}

type PassName = Pick<Pass, 'drop' | 'id'>;

function levelFolder(pass: PassName, level: number): string {
  return `${passFolder(STATE_FOLDERS.markers, pass)}${level}/`;
}

function groupFolder(pass: PassName, level: number, group: number): string {
  return `${levelFolder(pass, level)}${group}/`;
}

function markerKey(pass: PassName, level: number, number: number): string {
  return `${groupFolder(pass, level, Math.floor(number / GROUP_SIZE))}${number}.json`;
}

export async function readMarker<Kind extends Marker = PartMarker>(
  state: Bucket,
  pass: PassName,
  part: number,
): Promise<Kind | undefined> {
  return (await state.readJson<Kind>(markerKey(pass, 0, part)))?.value;
}

/** Gives the marker that stands, so that a part that was done twice is counted once. */
export function writeMarker<Kind extends Marker>(
  state: Bucket,
  pass: Pass,
  part: number,
  marker: Kind,
): Promise<Kind> {
  return state.writeJsonOnce(markerKey(pass, 0, part), marker);
}

/** When each finished part of the pass was finished. */
export async function* listMarkerTimes(state: Bucket, pass: Pass): AsyncGenerator<string> {
  for await (const { lastModified } of state.list(levelFolder(pass, 0))) yield lastModified;
}

/** Given a part that is done, gives the outcome of the whole pass if every other part is done too. */
export async function sumIfComplete(
  state: Bucket,
  pass: Pass,
  part: number,
  partOutcome: Outcome,
): Promise<Outcome | undefined> {
  let outcome = partOutcome;
  for (let level = 0, number = part, count = pass.partCount; count > 1; level++) {
    const group = Math.floor(number / GROUP_SIZE);
    const size = Math.min(GROUP_SIZE, count - group * GROUP_SIZE);
    const present = await collect(state.list(groupFolder(pass, level, group)));
    if (present.length < size) return undefined;

    const keys = Array.from({ length: size }, (_, index) =>
      markerKey(pass, level, group * GROUP_SIZE + index),
    );
    const markers = await collect(mapAhead(keys, (key) => requireMarker(state, key)));
    outcome = mergeOutcomes(markers.map((marker) => marker.outcome));
    number = group;
    count = Math.ceil(count / GROUP_SIZE);
    if (count > 1) await state.writeJsonOnce(markerKey(pass, level + 1, group), { format: FORMAT, outcome });
  }
  return outcome;
}

async function requireMarker(state: Bucket, key: string): Promise<Marker> {
  const bytes = await state.require(key, 'Nothing but oneshape may change the folder of markers.');
  return parseFormatted(bytes.toString(), state.uriOf(key));
}
