import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Feed } from '../../shared/feed/feed.js';
import { PartCutter } from '../../shared/reader/parts/cut-drop.js';
import {
  openPart,
  parentOfLate,
  type LateEnvelope,
  type Part,
} from '../../shared/reader/parts/part-format.js';
import { readDrop } from '../../shared/reader/read-drop.js';
import {
  ancestorsOf,
  type Frame,
  type ReaderSettings,
  type Refusal,
} from '../../shared/reader/records/frame.js';
import type { DropSource } from '../../shared/reader/text/drop-source.js';
import { causeOfFileError } from '../input-files.js';

const BOUNDS = { maxBytes: 256 * 1024, maxRecords: 2000 };
/** So many batches may wait in memory. Most envelopes end within them. */
const HELD_BATCHES = 3;

/** A drop's frames, each as soon as it can be converted. What must wait long for later text waits on disk. */
export function framesOf(source: DropSource, feed: Feed): AsyncIterable<Frame[] | Refusal> {
  const { reader } = feed;
  return reader.allOrNothing || (reader.surroundings !== 'none' && typeof reader.records === 'object')
    ? waitingFrames(source, reader)
    : readDrop(source, { ...reader, parsesAhead: true });
}

async function* waitingFrames(source: DropSource, reader: ReaderSettings): AsyncGenerator<Frame[] | Refusal> {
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
        backlog ??= new Backlog(reader);
        for (const frames of held.splice(0)) backlog.add(frames);
      }
    }
    yield* backlog ? backlog.take() : held;
  } finally {
    backlog?.discard();
  }
}

function hasOpenEnvelope({ envelope }: Frame): boolean {
  return ancestorsOf(envelope).some(({ open }) => open);
}

/** Frames that wait on disk, as parts. */
class Backlog {
  last!: Frame;
  private readonly spool = new Spool();
  private readonly cutter: PartCutter;
  private readonly parts: { stored: Stored; awaits: number | undefined }[] = [];
  private readonly envelopes = new Map<number, Stored>();

  constructor(reader: ReaderSettings) {
    this.cutter = new PartCutter(reader, BOUNDS);
  }

  add(frames: Frame[]): void {
    this.store(this.cutter.add(frames));
    this.last = frames.at(-1)!;
  }

  /** Gives all the frames back, once their envelopes have ended. */
  *take(): Generator<Frame[]> {
    const { spool } = this;
    this.store(this.cutter.finish());
    for (const { stored, awaits } of this.parts) {
      const late: Buffer[] = [];
      for (let id = awaits; id !== undefined; id = parentOfLate(late.at(-1)!))
        late.push(spool.read(this.envelopes.get(id)!));
      yield openPart(spool.read(stored), late);
    }
    spool.close();
  }

  discard(): void {
    this.spool.close();
  }

  private store(pieces: Iterable<Part | LateEnvelope>): void {
    for (const piece of pieces) {
      const stored = this.spool.write(piece.bytes);
      if (piece.kind === 'envelope') this.envelopes.set(piece.id, stored);
      else this.parts.push({ stored, awaits: piece.awaitsEnvelope });
    }
  }
}

export interface Stored {
  position: number;
  length: number;
}

/** A temporary file, made when it is first needed. */
export class Spool {
  private file: { descriptor: number; folder: string } | undefined;
  private end = 0;

  write(bytes: Buffer): Stored {
    try {
      this.file ??= createFile();
      writeFileSync(this.file.descriptor, bytes);
    } catch (error) {
      throw new Error(
        `Cannot write a temporary file in ${tmpdir()}: ${causeOfFileError(error)}. Set TMPDIR to another folder.`,
        { cause: error },
      );
    }
    this.end += bytes.length;
    return { position: this.end - bytes.length, length: bytes.length };
  }

  read({ position, length }: Stored): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    readSync(this.file!.descriptor, bytes, 0, length, position);
    return bytes;
  }

  /** Discards everything. */
  close(): void {
    if (!this.file) return;
    closeSync(this.file.descriptor);
    rmSync(this.file.folder, { recursive: true, force: true });
    this.file = undefined;
  }
}

function createFile(): { descriptor: number; folder: string } {
  const folder = mkdtempSync(join(tmpdir(), 'oneshape-'));
  const descriptor = openSync(join(folder, 'spool'), 'w+');
  // Where an open file can be removed, nothing is left behind however the process ends.
  if (process.platform !== 'win32') rmSync(folder, { recursive: true });
  return { descriptor, folder };
}
