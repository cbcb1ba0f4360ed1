import { readDrop } from '../read-drop.js';
import {
  ancestorsOf,
  type Envelope,
  type Frame,
  type ReaderSettings,
  type Refusal,
} from '../records/frame.js';
import type { DropSource } from '../text/drop-source.js';
import { lateEnvelope, packPart, type LateEnvelope, type Part } from './part-format.js';

interface Bounds {
  maxBytes: number;
  maxRecords: number;
}

/** Each part of a document with references parses all of it again, so such parts are this many times as long. */
const DOCUMENT_FACTOR = 10;

/** Cuts a drop into parts. They depend only on its bytes, the settings and the bounds. */
export async function* cutDrop(
  source: DropSource,
  { reader }: { reader: ReaderSettings },
  bounds: Bounds,
): AsyncGenerator<Part | LateEnvelope | Refusal> {
  const cutter = new PartCutter(reader, bounds);
  for await (const batch of readDrop(source, reader)) {
    if (!Array.isArray(batch)) return yield batch;
    yield* cutter.add(batch);
  }
  yield* cutter.finish();
}

/** Gathers frames into parts. An ancestor has ended when a frame outside it comes. */
export class PartCutter {
  private frames: Frame[] = [];
  private size = 0;
  /** A full part, which waits while the next one fills, since by then most of its ancestors have ended. */
  private full: Frame[] | undefined;
  /** The ancestors of the latest frame, from the inside out. */
  private chain: Envelope[] = [];
  /** The id of each ancestor that a part has gone without. */
  private readonly awaited = new Map<Envelope, number>();
  private lateCount = 0;

  constructor(
    private readonly reader: ReaderSettings,
    private readonly bounds: Bounds,
  ) {}

  *add(batch: readonly Frame[]): Generator<Part | LateEnvelope> {
    for (const frame of batch) {
      const before = this.frames.at(-1);
      if (frame.envelope !== this.chain[0]) {
        this.moveInto(frame.envelope);
        if (this.awaited.size > 0) yield* this.ended();
      }
      const size = frame.end - frame.start + (frame.key?.length ?? 0);
      const isFull = before !== undefined && this.isFull(before, frame, size);
      if (this.full && (isFull || !this.awaitsAny(this.full))) {
        yield this.pack(this.full);
        this.full = undefined;
      }
      if (isFull) {
        if (this.awaitsAny(this.frames)) this.full = this.frames;
        else yield this.pack(this.frames);
        this.frames = [];
        this.size = 0;
      }
      this.frames.push(frame);
      this.size += size;
      if (frame.columns && frame.columns !== before?.columns)
        this.size += JSON.stringify(frame.columns).length;
    }
  }

  /** Once every ancestor has ended. */
  *finish(): Generator<Part | LateEnvelope> {
    this.moveInto(undefined);
    yield* this.ended();
    if (this.full) yield this.pack(this.full);
    if (this.frames.length > 0) yield this.pack(this.frames);
  }

  private isFull(before: Frame, frame: Frame, size: number): boolean {
    const { maxBytes, maxRecords } = this.bounds;
    const { length } = this.frames;
    if (length < maxRecords && this.size + size <= maxBytes) return false;
    const document = this.reader.surroundings === 'document' ? documentOf(frame) : undefined;
    return !document || document !== documentOf(before) || length >= DOCUMENT_FACTOR * maxRecords;
  }

  private moveInto(envelope: Envelope | undefined): void {
    const chain = ancestorsOf(envelope);
    for (const one of this.chain) if (!chain.includes(one)) this.size += one.bytes.length + keysLength(one);
    this.chain = chain;
  }

  private *ended(): Generator<LateEnvelope> {
    // From the inside out, so that each still finds the id of the one around it.
    for (const [envelope, id] of [...this.awaited].reverse()) {
      if (this.chain.includes(envelope)) return;
      this.awaited.delete(envelope);
      yield lateEnvelope(envelope, id, envelope.link && this.awaited.get(envelope.link.parent));
    }
  }

  private awaitsAny(frames: Frame[]): boolean {
    let outermost = frames.at(-1)!.envelope;
    while (outermost?.link) outermost = outermost.link.parent;
    return outermost !== undefined && outermost === this.chain.at(-1);
  }

  private pack(frames: Frame[]): Part {
    const late = ancestorsOf(frames.at(-1)!.envelope).filter((one) => this.chain.includes(one));
    for (const one of late.toReversed()) if (!this.awaited.has(one)) this.awaited.set(one, this.lateCount++);
    return { ...packPart(frames, late, this.reader), awaitsEnvelope: late[0] && this.awaited.get(late[0]) };
  }
}

function documentOf({ envelope }: Frame): Envelope | undefined {
  return ancestorsOf(envelope).find(({ isDocument, link }) => isDocument || !link);
}

function keysLength({ link }: Envelope): number {
  return link?.starred ? link.keys.at(-1)!.length : 0;
}
