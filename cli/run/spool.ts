import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Feed } from '../../shared/feed/feed.js';
import { cutDrop } from '../../shared/reader/parts/cut-drop.js';
import { openPart } from '../../shared/reader/parts/part-format.js';
import { readDrop } from '../../shared/reader/read-drop.js';
import type { Frame, Refusal } from '../../shared/reader/records/frame.js';
import { causeOfFileError } from '../input-files.js';

const BOUNDS = { maxBytes: 256 * 1024, maxRecords: 2000 };

/** A drop's frames, each as soon as it can be converted. What must wait for later text waits on disk. */
export function framesOf(source: AsyncIterable<Uint8Array>, feed: Feed): AsyncIterable<Frame[] | Refusal> {
  const { allOrNothing, surroundings } = feed.reader;
  return allOrNothing || surroundings === 'envelope'
    ? spooledFrames(source, feed)
    : readDrop(source, { ...feed.reader, parsesAhead: true });
}

async function* spooledFrames(
  source: AsyncIterable<Uint8Array>,
  feed: Feed,
): AsyncGenerator<Frame[] | Refusal> {
  const spool = new Spool();
  const waiting: { part: Stored; awaits: number | undefined }[] = [];
  const envelopes = new Map<number | undefined, Stored>();
  function* release(): Generator<Frame[]> {
    for (const { part, awaits } of waiting.splice(0)) {
      const envelope = envelopes.get(awaits);
      yield openPart(spool.read(part), envelope && spool.read(envelope));
    }
    envelopes.clear();
    spool.close();
  }
  try {
    for await (const piece of cutDrop(source, feed, BOUNDS)) {
      const mustWait = feed.reader.allOrNothing;
      if (piece.kind === 'refusal') return yield piece;
      if (piece.kind === 'envelope') {
        envelopes.set(piece.id, spool.write(piece.bytes));
        if (!mustWait) yield* release();
      } else if (mustWait || piece.awaitsEnvelope !== undefined) {
        waiting.push({ part: spool.write(piece.bytes), awaits: piece.awaitsEnvelope });
      } else {
        yield openPart(piece.bytes);
      }
    }
    yield* release();
  } finally {
    spool.close();
  }
}

interface Stored {
  position: number;
  length: number;
}

/** A temporary file, made when it is first needed. */
class Spool {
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

  /** Discards everything. It can be written to again. */
  close(): void {
    if (!this.file) return;
    closeSync(this.file.descriptor);
    rmSync(this.file.folder, { recursive: true, force: true });
    this.file = undefined;
    this.end = 0;
  }
}

function createFile(): { descriptor: number; folder: string } {
  const folder = mkdtempSync(join(tmpdir(), 'oneshape-'));
  const descriptor = openSync(join(folder, 'spool'), 'w+');
  // Where an open file can be removed, nothing is left behind however the process ends.
  if (process.platform !== 'win32') rmSync(folder, { recursive: true });
  return { descriptor, folder };
}
