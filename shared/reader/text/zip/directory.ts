import { isUtf8 } from 'node:buffer';
import type { Entry } from 'yauzl';
import { messageOf } from '../../../errors.js';
import { LIMITS } from '../../../limits.js';
import { UnreadableDrop } from '../drop-source.js';
import type { ReadAhead } from './ranges.js';

/** What the directory says of a member. Its name is only ever text, never a path. */
export interface Member extends Pick<
  Entry,
  'compressionMethod' | 'compressedSize' | 'uncompressedSize' | 'crc32' | 'relativeOffsetOfLocalHeader'
> {
  name: string;
  /** Its place in the directory, from 0. */
  number: number;
  encrypted: boolean;
}

export interface Directory {
  members: Member[];
  /** Where a member's data starts. Throws if its header is damaged. */
  dataStart(member: Member): Promise<number>;
}

const UTF8_NAME = 0x800;
const LONGEST_NAME = 1024;

export const ENCRYPTED =
  'The zip archive is encrypted. Ask for it without a password, or unpack it and drop the JSON files.';

export async function readDirectory(bytes: ReadAhead): Promise<Directory> {
  // Most drops are no archives, and need not wait for this to load.
  const { default: yauzl } = await import('yauzl');
  class Reader extends yauzl.RandomAccessReader {
    override read(
      into: Buffer,
      at: number,
      length: number,
      from: number,
      done: (error: Error | null, count?: number) => void,
    ): void {
      bytes.read(from, from + length).then((read) => done(null, read.copy(into, at)), done);
    }
  }
  try {
    const options = { autoClose: false, decodeStrings: false };
    const zip = await yauzl.fromRandomAccessReaderPromise(new Reader(), bytes.size, options);
    if (zip.entryCount > LIMITS.archiveMembers)
      throw new UnreadableDrop(
        'limit',
        `The zip archive is over the limit of ${LIMITS.archiveMembers} members. Ask for it in several archives.`,
      );
    const members: Member[] = [];
    for await (const entry of zip.eachEntry()) {
      // Many tools write names in UTF-8 without saying so.
      const flags = isUtf8(entry.fileNameRaw) ? UTF8_NAME : entry.generalPurposeBitFlag;
      const name = yauzl.getFileNameLowLevel(flags, entry.fileNameRaw, entry.extraFields, false);
      members.push({
        name: name.length > LONGEST_NAME ? Buffer.from(`…${name.slice(-LONGEST_NAME)}`).toString() : name,
        number: members.length,
        encrypted: entry.isEncrypted(),
        compressionMethod: entry.compressionMethod,
        compressedSize: entry.compressedSize,
        uncompressedSize: entry.uncompressedSize,
        crc32: entry.crc32,
        relativeOffsetOfLocalHeader: entry.relativeOffsetOfLocalHeader,
      });
    }
    return {
      members,
      dataStart: async (member) =>
        (await zip.readLocalFileHeaderPromise(member as unknown as Entry, { minimal: true })).fileDataStart,
    };
  } catch (error) {
    if (bytes.fault || error instanceof UnreadableDrop) throw error;
    const cause = messageOf(error);
    throw new UnreadableDrop(
      'syntax',
      /encryption/.test(cause)
        ? ENCRYPTED
        : `The zip archive is cut off or damaged, so its list of members cannot be read. Ask for the drop again. (${cause.split('. ')[0]})`,
    );
  }
}
