import { readDrop } from '../read-drop.js';
import { ancestorsOf, type Frame, type ReaderSettings, type Refusal } from '../records/frame.js';
import type { DropSource } from '../text/drop-source.js';
import { PartCutter } from './cut-drop.js';
import { openPart, parentOfLate, type LateEnvelope, type Part } from './part-format.js';

const BOUNDS = { maxBytes: 256 * 1024, maxRecords: 2000 };
/** So many batches may wait in memory. Most envelopes end within them. */
const HELD_BATCHES = 3;

/** Where bytes wait. After `close`, which discards them, it can be written again. */
export interface Store<Ticket> {
  write(bytes: Buffer): Ticket;
  read(ticket: Ticket): Buffer;
  close(): void;
}

const MEMORY: Store<Buffer> = { write: (bytes) => bytes, read: (bytes) => bytes, close: () => {} };

/**
 * A drop's frames, each as soon as it can be converted: later text may void a frame, or add to its
 * envelope. What must wait long goes into `store`.
 */
export function readyFrames(
  source: DropSource,
  reader: ReaderSettings,
  store: Store<unknown> = MEMORY,
): AsyncIterable<Frame[] | Refusal> {
  return reader.allOrNothing || (reader.surroundings !== 'none' && typeof reader.records === 'object')
    ? waitingFrames(source, reader, store)
    : readDrop(source, { ...reader, parsesAhead: true });
}

async function* waitingFrames(
  source: DropSource,
  reader: ReaderSettings,
  store: Store<unknown>,
): AsyncGenerator<Frame[] | Refusal> {
  const mustWait = (frame: Frame): boolean => reader.allOrNothing || hasOpenEnvelope(frame);
  const held: Frame[][] = [];
  let backlog: Backlog | undefined;
  try {
    for await (const batch of readDrop(source, { ...reader, parsesAhead: !reader.allOrNothing })) {
      if (!Array.isArray(batch)) return yield batch;
      if (backlog && !mustWait(backlog.last)) {
        yield* backlog.take();
        backlog = undefined;
      }
      if (batch.length > 0) held.push(batch);
      // An ancestor that is still open holds every later frame too, so a batch's last frame speaks for it.
      while (!backlog && held.length > 0 && !mustWait(held[0]!.at(-1)!)) yield held.shift()!;
      if (backlog || held.length > HELD_BATCHES) {
        backlog ??= new Backlog(reader, store);
        for (const frames of held.splice(0)) backlog.add(frames);
      }
    }
    yield* backlog ? backlog.take() : held;
  } finally {
    store.close();
  }
}

function hasOpenEnvelope({ envelope }: Frame): boolean {
  return ancestorsOf(envelope).some(({ open }) => open);
}

/** Frames that wait, packed as parts. */
class Backlog {
  last!: Frame;
  private readonly cutter: PartCutter;
  private readonly parts: { stored: unknown; awaits: number | undefined }[] = [];
  private readonly envelopes = new Map<number, unknown>();

  constructor(
    reader: ReaderSettings,
    private readonly store: Store<unknown>,
  ) {
    this.cutter = new PartCutter(reader, BOUNDS);
  }

  add(frames: Frame[]): void {
    this.keep(this.cutter.add(frames));
    this.last = frames.at(-1)!;
  }

  /** Gives all the frames back, once their envelopes have ended. */
  *take(): Generator<Frame[]> {
    const { store } = this;
    this.keep(this.cutter.finish());
    for (const { stored, awaits } of this.parts) {
      const late: Buffer[] = [];
      for (let id = awaits; id !== undefined; id = parentOfLate(late.at(-1)!))
        late.push(store.read(this.envelopes.get(id)!));
      yield openPart(store.read(stored), late);
    }
    store.close();
  }

  private keep(pieces: Iterable<Part | LateEnvelope>): void {
    for (const piece of pieces) {
      const stored = this.store.write(piece.bytes);
      if (piece.kind === 'envelope') this.envelopes.set(piece.id, stored);
      else this.parts.push({ stored, awaits: piece.awaitsEnvelope });
    }
  }
}
