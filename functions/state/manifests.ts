import type { Issue } from '../../shared/issue.js';
import type { Bucket } from '../aws/bucket.js';
import type { Formatted } from '../format.js';
import type { Pass, PassPart } from '../pass.js';
import { STATE_FOLDERS } from '../settings.js';
import { readReceipt } from './receipts.js';

/** What intake decided to do about a drop. The first one written for a revision binds every retry. */
export interface Manifest extends Formatted {
  run: Pass;
  parts: PassPart[];
  /** Why nothing is to be published. */
  refusal?: Issue;
}

const MANIFEST_NAME = /^(\w+)\/(\d+)\.json$/;

function manifestKey(dropId: string, revision: number): string {
  return `${STATE_FOLDERS.manifests}${dropId}/${revision}.json`;
}

export async function readManifest(
  state: Bucket,
  dropId: string,
  revision: number,
): Promise<Manifest | undefined> {
  return (await state.readJson<Manifest>(manifestKey(dropId, revision)))?.value;
}

/** Whether the drop is finished, or its parts are under way. */
export async function isTakenIn(state: Bucket, dropId: string): Promise<boolean> {
  return Boolean((await readReceipt(state, dropId)) ?? (await readManifest(state, dropId, 0)));
}

/** Gives the manifest that stands, which is a rival's if that came first. */
export function writeManifest(state: Bucket, manifest: Manifest): Promise<Manifest> {
  return state.writeJsonOnce(manifestKey(manifest.run.drop.id, manifest.run.revision), manifest);
}

export async function* listManifests(
  state: Bucket,
): AsyncGenerator<{ dropId: string; revision: number; lastModified: string }> {
  for await (const { key, lastModified } of state.list(STATE_FOLDERS.manifests)) {
    const [, dropId, revision] = MANIFEST_NAME.exec(key.slice(STATE_FOLDERS.manifests.length)) ?? [];
    if (dropId) yield { dropId, revision: Number(revision), lastModified };
  }
}
