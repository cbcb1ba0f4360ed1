import type { Issue } from '../../shared/issue.js';
import type { Bucket } from '../aws/bucket.js';
import type { Drop } from '../drop.js';
import type { Formatted } from '../format.js';
import type { Pass, PassPart, Resend } from '../pass.js';
import { STATE_FOLDERS } from '../settings.js';
import { readReceipt } from './receipts.js';

/** What intake decided to do about a drop. The first one written for a revision binds every retry. */
export interface Manifest extends Formatted {
  run: Pass;
  parts: PassPart[];
  /** Why nothing is to be published. */
  refusal?: Issue;
  /** The drop that had the same text, so that nothing is to be published. */
  duplicateOf?: Drop;
  /** Nothing is to be published until the rejects of all parts have been counted. */
  needsTrial?: true;
}

const MANIFEST_NAME = /^(\w+)\/(\d+)\.json$/;

/** `which` is a revision, or a resend. */
export function manifestKey(dropId: string, which: number | Resend): string {
  const name = typeof which === 'number' ? which : `resend-${which.number}`;
  return `${STATE_FOLDERS.manifests}${dropId}/${name}.json`;
}

export async function readManifest(
  state: Bucket,
  dropId: string,
  which: number | Resend,
): Promise<Manifest | undefined> {
  return (await state.readJson<Manifest>(manifestKey(dropId, which)))?.value;
}

/** Whether the drop is finished, or its parts are under way. */
export async function isTakenIn(state: Bucket, dropId: string): Promise<boolean> {
  return Boolean((await readReceipt(state, dropId)) ?? (await readManifest(state, dropId, 0)));
}

/** Gives the manifest that stands, which is a rival's if that came first. */
export function writeManifest(state: Bucket, manifest: Manifest): Promise<Manifest> {
  const { drop, revision, resend } = manifest.run;
  return state.writeJsonOnce(manifestKey(drop.id, resend ?? revision), manifest);
}

/** Those of resends are left out. */
export async function* listManifests(
  state: Bucket,
): AsyncGenerator<{ dropId: string; revision: number; lastModified: string }> {
  for await (const { key, lastModified } of state.list(STATE_FOLDERS.manifests)) {
    const [, dropId, revision] = MANIFEST_NAME.exec(key.slice(STATE_FOLDERS.manifests.length)) ?? [];
    if (dropId) yield { dropId, revision: Number(revision), lastModified };
  }
}
