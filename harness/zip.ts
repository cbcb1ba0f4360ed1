import { crc32, deflateRawSync } from 'node:zlib';

/** A member to write. What is given beside its name and content goes into the headers as it is, right or wrong. */
export interface ZipMember {
  name: string;
  content: string | Buffer;
  /** 0 is stored, and 8, the default, is Deflate. */
  method?: number;
  flags?: number;
  checksum?: number;
  size?: number;
  /** The compressed data, where it is not to be made from `content`. */
  data?: Buffer;
}

/** Little-endian numbers, each after its width in bytes. */
function fields(...pairs: [width: number, value: number][]): Buffer {
  return Buffer.concat(
    pairs.map(([width, value]) => {
      const bytes = Buffer.alloc(width);
      bytes.writeUIntLE(value, 0, Math.min(width, 6));
      return bytes;
    }),
  );
}

/** A zip archive. With `zip64`, every size and offset is written in that form. */
export function zipOf(members: readonly ZipMember[], zip64 = false): Buffer {
  const bodies: Buffer[] = [];
  const entries: Buffer[] = [];
  const short = (value: number): [number, number] => [4, zip64 ? 0xffffffff : value];
  let offset = 0;
  for (const { name, content, method = 8, flags = 0, ...given } of members) {
    const text = Buffer.from(content);
    const {
      checksum = crc32(text),
      size = text.length,
      data = method === 8 ? deflateRawSync(text) : text,
    } = given;
    const written = Buffer.from(name);
    const extra = zip64 ? fields([2, 1], [2, 24], [8, size], [8, data.length], [8, offset]) : fields();
    // prettier-ignore
    const header = fields([2, 45], [2, flags], [2, method], [4, 0x210000], [4, checksum], short(data.length), short(size), [2, written.length], [2, extra.length]);
    entries.push(fields([4, 0x02014b50], [2, 45]), header, fields([10, 0], short(offset)), written, extra);
    bodies.push(Buffer.concat([fields([4, 0x04034b50]), header, written, extra, data]));
    offset += bodies.at(-1)!.length;
  }
  const directory = Buffer.concat(entries);
  const count = members.length;
  // prettier-ignore
  const end64 = fields([4, 0x06064b50], [8, 44], [2, 45], [2, 45], [8, 0], [8, count], [8, count], [8, directory.length], [8, offset], [4, 0x07064b50], [4, 0], [8, offset + directory.length], [4, 1]);
  const counts: [number, number] = [2, zip64 ? 0xffff : count];
  const end = fields([4, 0x06054b50], [4, 0], counts, counts, short(directory.length), short(offset), [2, 0]);
  return Buffer.concat([...bodies, directory, zip64 ? end64 : fields(), end]);
}
