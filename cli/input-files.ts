import { accessSync, constants, createReadStream, fstatSync, statSync, type Stats } from 'node:fs';
import { open } from 'node:fs/promises';
import { messageOf } from '../shared/errors.js';
import { isIgnored, isIgnoredMember } from '../shared/feed/feed-for-key.js';
import type { DropSource } from '../shared/reader/text/drop-source.js';
import { fileRanges } from '../shared/reader/text/zip/ranges.js';
import { filesUnder } from './folders.js';
import { counted, printable, say } from './terminal.js';

/** A drop to read: a file, an S3 object, or standard input as `-`. */
export interface InputFile {
  /** As messages name it. */
  path: string;
  /** What stands for its key: a file's path, or an object's key. */
  key: string;
  /** Whether it was found in a folder, rather than named. */
  listed: boolean;
  /** An S3 object has none. */
  stats: Stats | undefined;
  /** Whether `open` works only once, as for a pipe. */
  once: boolean;
  open(): DropSource;
}

/** What tools and people leave beside the drops. */
export const USUAL_IGNORE = [
  '**/.*',
  '**/{README,readme}{,.txt,.md}',
  '**/{Thumbs.db,desktop.ini,_SUCCESS}',
  '**/*.{filepart,part,partial,tmp,crdownload}',
];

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

/** The keys that a file could be dropped under: each ending of its path, the shortest first. */
export function keysFor(path: string): string[] {
  const names = path.split(/[\\/]/).filter((name) => name !== '.' && name !== '..' && name !== '');
  return names.map((_, i) => names.slice(-1 - i).join('/'));
}

/**
 * Finds and checks every file before any is read, so that a typo costs no half-finished output. In a
 * folder, lookup tables and what `ignore` matches are passed over. A file that is named is always read.
 */
export async function inputFiles(
  paths: readonly string[],
  ignore: readonly string[] = USUAL_IGNORE,
  tell: (line: string) => void = say,
): Promise<InputFile[]> {
  if (paths.filter((path) => path === '-').length > 1)
    throw new Error('Standard input can be read only once. Give - just once.');
  const files: InputFile[] = [];
  for (const path of paths) {
    const found = path.startsWith('s3://')
      ? await (await import('./s3-inputs.js')).s3Inputs(path)
      : localInputs(path);
    const passedOver: string[] = [];
    for (const { below, ...file } of found) {
      const isNoDrop =
        below?.startsWith('lookups/') ||
        (below && keysFor(file.key).some((key) => isIgnored({ ignore }, key)));
      if (isNoDrop) passedOver.push(below!);
      else files.push({ ...file, listed: below !== undefined });
    }
    if (passedOver.length > 0)
      tell(
        printable(
          `Passed over ${counted(passedOver.length, 'file')} in ${path}: ${passedOver.slice(0, 3).join(', ')}${passedOver.length > 3 ? ', …' : ''}`,
        ),
      );
    if (found.length === passedOver.length)
      throw new Error(`There is no file to read in ${path}. Check the path.`);
  }
  return files;
}

/** `below` is its path inside the folder that was named, if one was. */
export type FoundFile = Omit<InputFile, 'listed'> & { below: string | undefined };

function localInputs(path: string): FoundFile[] {
  if (path === '-')
    return [
      { path, key: path, below: undefined, stats: fstatSync(0), once: true, open: () => process.stdin },
    ];
  try {
    const stats = statSync(path);
    if (!stats.isDirectory()) return [localFile(path, stats, undefined)];
    // With `> folder/clean.ndjson`, the output would be read as it grows.
    const output = fstatSync(1);
    return [...filesUnder(path)]
      .filter((file) => file.stats.dev !== output.dev || file.stats.ino !== output.ino)
      .map((file) => localFile(file.path, file.stats, file.key));
  } catch (error) {
    const at = (error as NodeJS.ErrnoException).path ?? path;
    throw new Error(`Cannot read ${at}: ${causeOfFileError(error)}. Check the path.`, { cause: error });
  }
}

function localFile(path: string, stats: Stats, below: string | undefined): FoundFile {
  accessSync(path, constants.R_OK);
  const once = !stats.isFile();
  const source: DropSource = {
    [Symbol.asyncIterator]: () =>
      createReadStream(path, { highWaterMark: CHUNK_BYTES })[Symbol.asyncIterator](),
    openRanges: once ? undefined : async () => fileRanges(await open(path)),
  };
  return { path, key: path, below, stats, once, open: () => source };
}

/** A file's bytes. If it is an archive, the members that `ignore` matches are passed over. */
export function sourceFor(
  file: Pick<InputFile, 'key' | 'open'>,
  ignore: readonly string[] = USUAL_IGNORE,
): DropSource {
  const source = file.open();
  return {
    [Symbol.asyncIterator]: () => source[Symbol.asyncIterator](),
    openRanges: source.openRanges,
    ignores: (member) => keysFor(file.key).some((key) => isIgnoredMember({ ignore }, key, member)),
  };
}
