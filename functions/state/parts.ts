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

export async function readPart(
  state: Bucket,
  pass: Pass,
  part: PassPart,
): Promise<{ bytes: Buffer; envelope: Buffer | undefined }> {
  const bytes =
    part.bytes === undefined
      ? await state.require(partKey(pass, part), EXPIRED)
      : Buffer.from(part.bytes, 'base64');
  const envelope =
    part.envelope === undefined ? undefined : await state.require(envelopeKey(pass, part.envelope), EXPIRED);
  return { bytes, envelope };
}

export async function havePartsExpired(state: Bucket, { run: pass, parts }: Manifest): Promise<boolean> {
  const missing = new Set(parts.map((part) => partKey(pass, part)));
  for await (const { key } of state.list(passFolder(STATE_FOLDERS.parts, pass))) missing.delete(key);
  return missing.size > 0;
}
