import type { Feed } from '../../shared/feed/feed.js';
import { openPart, parentOfLate } from '../../shared/reader/parts/part-format.js';
import type { Frame } from '../../shared/reader/records/frame.js';
import type { Bucket } from '../aws/bucket.js';
import { passFolder, type Pass, type PassPart } from '../pass.js';
import { STATE_FOLDERS } from '../settings.js';
import type { Manifest } from './manifests.js';

const EXPIRED = 'Parts expire. Run `oneshape replay --whole` to read the drop again.';

export function partKey(pass: Pass, { number, start, end }: PassPart): string {
  return `${passFolder(STATE_FOLDERS.parts, pass)}${number}_${start}-${end}`;
}

export function envelopeKey(pass: Pass, envelopeId: number): string {
  return `${passFolder(STATE_FOLDERS.parts, pass)}envelope_${envelopeId}`;
}

/** The frames of a part. If it was cut for other needs than `feed` has today, each has a problem that says so. */
export async function readFrames(
  state: Bucket,
  pass: Pass,
  part: PassPart,
  feed: Feed | undefined,
): Promise<Frame[]> {
  const { bytes, envelope } = await readPart(state, pass, part);
  return openPart(bytes, envelope, feed?.reader);
}

/** A part's bytes, and the late envelopes that it awaits. */
async function readPart(
  state: Bucket,
  pass: Pass,
  part: PassPart,
): Promise<{ bytes: Buffer; envelope: Buffer[] }> {
  const bytes =
    part.bytes === undefined
      ? await state.require(partKey(pass, part), EXPIRED)
      : Buffer.from(part.bytes, 'base64');
  const envelope: Buffer[] = [];
  for (let id = part.envelope; id !== undefined; id = parentOfLate(envelope.at(-1)!))
    envelope.push(await state.require(envelopeKey(pass, id), EXPIRED));
  return { bytes, envelope };
}

export async function havePartsExpired(state: Bucket, { run: pass, parts }: Manifest): Promise<boolean> {
  const missing = new Set(parts.map((part) => partKey(pass, part)));
  for await (const { key } of state.list(passFolder(STATE_FOLDERS.parts, pass))) missing.delete(key);
  return missing.size > 0;
}
