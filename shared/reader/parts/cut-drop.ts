import { readDrop } from '../read-drop.js';
import type { Envelope, Frame, ReaderSettings, Refusal } from '../records/frame.js';
import { lateEnvelope, packPart, type LateEnvelope, type Part } from './part-format.js';

/** Cuts a drop into parts. They depend only on its bytes, the settings and the bounds. */
export async function* cutDrop(
  source: AsyncIterable<Uint8Array>,
  { reader }: { reader: ReaderSettings },
  bounds: { maxBytes: number; maxRecords: number },
): AsyncGenerator<Part | LateEnvelope | Refusal> {
  let frames: Frame[] = [];
  let size = 0;
  let envelope: Envelope | undefined;
  let awaited = false;
  for await (const batch of readDrop(source, reader)) {
    if (!Array.isArray(batch)) return yield batch;
    for (const frame of batch) {
      const inside = envelope !== undefined && frame.envelope === envelope;
      if (envelope && !inside) {
        if (awaited) yield lateEnvelope(envelope);
        awaited = false;
        size += envelope.bytes.length;
      }
      const full = frames.length >= bounds.maxRecords || size + frame.end - frame.start > bounds.maxBytes;
      if (full && frames.length > 0 && !(inside && reader.surroundings === 'document')) {
        yield packPart(frames, inside ? envelope : undefined);
        awaited ||= inside;
        frames = [];
        size = 0;
      }
      frames.push(frame);
      size += frame.end - frame.start + (frame.key?.length ?? 0);
      envelope = frame.envelope;
    }
  }
  if (envelope && awaited) yield lateEnvelope(envelope);
  if (frames.length > 0) yield packPart(frames, undefined);
}
