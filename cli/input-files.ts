import { accessSync, constants, createReadStream, fstatSync, statSync, type Stats } from 'node:fs';
import { messageOf } from '../shared/errors.js';

/** A file named on the command line, or `-` for standard input. */
export interface InputFile {
  path: string;
  stats: Stats;
  open(): AsyncIterable<Uint8Array>;
}

const CHUNK_BYTES = 256 * 1024;
const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
};

/** A file system error in plain words. */
export function causeOfFileError(error: unknown): string {
  return CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
}

/** Checks every file before any is read, so that a typo costs no half-finished output. */
export function inputFiles(paths: readonly string[]): InputFile[] {
  if (paths.filter((path) => path === '-').length > 1)
    throw new Error('Standard input can be read only once. Give - just once.');
  return paths.map((path) => {
    if (path === '-') return { path, stats: fstatSync(0), open: () => process.stdin };
    let stats: Stats;
    try {
      stats = statSync(path);
      accessSync(path, constants.R_OK);
    } catch (error) {
      throw new Error(`Cannot read ${path}: ${causeOfFileError(error)}. Check the path.`, { cause: error });
    }
    if (stats.isDirectory())
      throw new Error(
        `Cannot read ${path}: it is a folder. Name the files in it, as in ${path.replace(/\/$/, '')}/*.`,
      );
    return { path, stats, open: () => createReadStream(path, { highWaterMark: CHUNK_BYTES }) };
  });
}
