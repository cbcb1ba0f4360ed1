import { pipeline } from 'node:stream';
import { crc32, createInflateRaw, inflateRawSync } from 'node:zlib';
import { messageOf } from '../../../errors.js';
import { wholeIssue } from '../../../issue.js';
import { CompressionError, decompress } from '../decompress.js';
import { checkTextSize, UnreadableDrop, type DropSource, type Ranges, type Text } from '../drop-source.js';
import { ENCRYPTED, readDirectory, type Directory, type Member } from './directory.js';
import { ReadAhead } from './ranges.js';

/**
 * Each member has this many offsets, which is more than a drop may hold. So a record's id depends on no
 * other member, and stays the same when one of those is later ignored.
 */
const OFFSETS_A_MEMBER = 2 ** 35;
const STORED = 0;
const DEFLATED = 8;
/** A member up to this size is kept from its check, and a larger one is read again. */
const MOST_KEPT = 4 * 1024 * 1024;
const CHUNK_BYTES = 256 * 1024;

/** The texts of a zip archive, in the order of its directory. */
export async function* membersOf(ranges: Ranges, source: DropSource): AsyncGenerator<Text> {
  const bytes = new ReadAhead(ranges);
  const directory = await readDirectory(bytes);
  if (directory.members.some(({ name }) => name === '[Content_Types].xml'))
    throw new UnreadableDrop(
      'syntax',
      'The drop is not JSON: it is an Office file, such as an Excel workbook. Ask for the data as JSON.',
    );
  const members = directory.members.filter(
    ({ name }) => !name.endsWith('/') && !/(?:^|\/)__MACOSX\//.test(name) && !source.ignores?.(name),
  );
  if (members.some(({ encrypted }) => encrypted)) throw new UnreadableDrop('syntax', ENCRYPTED);
  checkTextSize(members.reduce((sum, member) => sum + member.uncompressedSize, 0));

  const archive = new Archive(bytes, directory);
  for (const member of members) {
    const content = await archive.open(member);
    // Or two archives that differ only here would pass for the same.
    if ('code' in content) source.onText?.(Buffer.from(`\0${member.name}\0${member.crc32}\0`));
    yield { member: member.name, offset: member.number * OFFSETS_A_MEMBER, content };
  }
}

class Archive {
  /** How much text the checks have met. */
  private checked = 0;

  constructor(
    private readonly bytes: ReadAhead,
    private readonly directory: Directory,
  ) {}

  /** A member is checked to its end first, so that a damaged one costs itself alone and none of it is published. */
  async open(member: Member): Promise<Text['content']> {
    if (member.compressionMethod !== STORED && member.compressionMethod !== DEFLATED)
      return wholeIssue(
        'syntax',
        `The member is compressed by the zip method ${member.compressionMethod}, which is not read. Ask for an archive made with Deflate.`,
      );
    try {
      const start = await this.directory.dataStart(member);
      const isSmall = Math.max(member.compressedSize, member.uncompressedSize) <= MOST_KEPT;
      const kept = isSmall ? await this.inflateWhole(member, start) : undefined;
      const read = (): AsyncIterable<Uint8Array> =>
        decompress(verified(member, kept ? [kept] : this.inflate(member, start)));
      await this.check(read());
      return read();
    } catch (error) {
      if (this.bytes.fault) throw this.bytes.fault.error;
      if (error instanceof UnreadableDrop) throw error;
      return wholeIssue(
        'syntax',
        error instanceof CompressionError
          ? error.message
          : `The member is corrupt (${causeOf(error)}), so none of its records can be trusted. Ask for the drop again.`,
      );
    }
  }

  private async check(text: AsyncIterable<Uint8Array>): Promise<void> {
    try {
      for await (const chunk of text) checkTextSize((this.checked += chunk.length));
    } catch (error) {
      // The records of a gzip file that was cut off before it was archived stand, as they would alone.
      if (!(error instanceof CompressionError && error.cutOff)) throw error;
    }
  }

  private async inflateWhole(member: Member, start: number): Promise<Buffer> {
    const data = await this.bytes.read(start, start + member.compressedSize);
    const maxOutputLength = member.uncompressedSize + 1;
    return member.compressionMethod === STORED || data.length === 0
      ? data
      : inflateRawSync(data, { maxOutputLength, chunkSize: Math.max(64, maxOutputLength) });
  }

  private inflate(member: Member, start: number): AsyncIterable<Uint8Array> {
    const data = this.chunks(start, start + member.compressedSize);
    if (member.compressionMethod === STORED) return data;
    // Whoever reads the last stream gets the errors of both.
    return pipeline(data, createInflateRaw({ chunkSize: CHUNK_BYTES }), () => {});
  }

  private async *chunks(from: number, to: number): AsyncGenerator<Uint8Array> {
    for (let at = from; at < to; at += CHUNK_BYTES) yield this.bytes.read(at, Math.min(to, at + CHUNK_BYTES));
  }
}

const WRONG_SIZE = 'it is not of the size that the archive gives';

function causeOf(error: unknown): string {
  return (error as { code?: string }).code === 'ERR_BUFFER_TOO_LARGE' ? WRONG_SIZE : messageOf(error);
}

async function* verified(
  member: Member,
  chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  let size = 0;
  let checksum = 0;
  for await (const chunk of chunks) {
    if ((size += chunk.length) > member.uncompressedSize) break;
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (size !== member.uncompressedSize) throw new Error(WRONG_SIZE);
  if (checksum !== member.crc32) throw new Error('its checksum does not match');
}
