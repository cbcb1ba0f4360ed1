import type { Frame } from '../../shared/reader/records/frame.js';
import type { PartMessage } from '../pass.js';
import { readFrames } from '../state/parts.js';
import { unpackFlags } from '../state/published.js';
import { feedOf } from './routing.js';
import type { Normalize } from './services.js';

export interface OpenPart {
  frames: Frame[];
  /** For each frame: whether this pass has nothing to do with it. */
  isLeftOut: boolean[];
}

export async function loadPart(
  { state, pipeline }: Normalize,
  { run: pass, part }: PartMessage,
): Promise<OpenPart> {
  const frames = await readFrames(state, pass, part, feedOf(pipeline, pass));
  return { frames, isLeftOut: unpackFlags(part.skip ?? '', frames.length) };
}
