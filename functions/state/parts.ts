import type { Bucket } from '../aws/bucket.js';
import { runFolder, type Run, type RunPart } from '../run.js';
import { STATE_FOLDERS } from '../settings.js';
import type { Manifest } from './manifests.js';

const EXPIRED = 'Parts expire. Run `oneshape replay --whole` to read the drop again.';

export function partKey(run: Run, { number, start, end }: RunPart): string {
  return `${runFolder(STATE_FOLDERS.parts, run)}${number}_${start}-${end}`;
}

export function envelopeKey(run: Run, envelopeId: number): string {
  return `${runFolder(STATE_FOLDERS.parts, run)}envelope_${envelopeId}`;
}

export async function readPart(
  state: Bucket,
  run: Run,
  part: RunPart,
): Promise<{ bytes: Buffer; envelope: Buffer | undefined }> {
  const bytes =
    part.bytes === undefined
      ? await state.require(partKey(run, part), EXPIRED)
      : Buffer.from(part.bytes, 'base64');
  const envelope =
    part.envelope === undefined ? undefined : await state.require(envelopeKey(run, part.envelope), EXPIRED);
  return { bytes, envelope };
}

export async function havePartsExpired(state: Bucket, { run, parts }: Manifest): Promise<boolean> {
  const missing = new Set(parts.map((part) => partKey(run, part)));
  for await (const { key } of state.list(runFolder(STATE_FOLDERS.parts, run))) missing.delete(key);
  return missing.size > 0;
}
