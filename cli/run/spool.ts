import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Feed } from '../../shared/feed/feed.js';
import { readyFrames, type Store } from '../../shared/reader/parts/ready-frames.js';
import type { Frame, Refusal } from '../../shared/reader/records/frame.js';
import type { DropSource } from '../../shared/reader/text/drop-source.js';
import { causeOfFileError } from '../input-files.js';

/** A drop's frames, each as soon as it can be converted. What must wait long for later text waits on disk. */
export function framesOf(source: DropSource, feed: Feed): AsyncIterable<Frame[] | Refusal> {
  return readyFrames(source, feed.reader, new Spool());
}

interface Stored {
  position: number;
  length: number;
}

/** A temporary file, made when it is first needed. */
export class Spool implements Store<Stored> {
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
