import { detectEncoding } from './encodings.js';

/** UTF-8 text, and for each of its bytes the number of source bytes that it stands for. */
export interface Transcoded {
  bytes: Uint8Array;
  widths?: Uint8Array;
}

/** Stands for invalid input. It is never valid UTF-8, so the parser rejects the record that holds it. */
const INVALID = -1;
const INVALID_BYTE = 0xff;
const LONGEST_CHARACTER = 4;

/** Reads the character at `at`, and gives its code point (or `INVALID`) times 8 plus its width. */
type ReadCharacter = (bytes: Buffer, at: number) => number;

function character(codePoint: number, width: number): number {
  return codePoint * 8 + width;
}

/** Turns text into UTF-8 a character at a time, which is what keeps track of source offsets. */
export class Transcoder {
  private rest: Buffer = Buffer.alloc(0);

  private constructor(private readonly read: ReadCharacter | undefined) {}

  static forUnicode(encoding: string): Transcoder {
    if (encoding === 'utf8') return new Transcoder(undefined);
    return new Transcoder((encoding.startsWith('utf16') ? utf16 : utf32)(encoding.endsWith('le')));
  }

  static forCodePage(
    iconv: { decode(bytes: Buffer, encoding: string): string },
    encoding: string,
  ): Transcoder {
    return new Transcoder(codePage((bytes) => iconv.decode(bytes, encoding)));
  }

  /** Transcodes a chunk; with none, what is left at the end. */
  push(chunk?: Uint8Array): Transcoded {
    const { read } = this;
    if (!read) return { bytes: chunk ?? this.rest };
    const source = chunk ? Buffer.concat([this.rest, chunk]) : this.rest;
    const stop = chunk ? source.length - LONGEST_CHARACTER + 1 : source.length;
    const bytes = Buffer.allocUnsafe(3 * source.length);
    const widths = new Uint8Array(bytes.length);
    let at = 0;
    let length = 0;
    while (at < stop) {
      const found = read(source, at);
      const codePoint = found >> 3;
      at += widths[length] = found & 7;
      if (codePoint < 0x80) bytes[length++] = codePoint === INVALID ? INVALID_BYTE : codePoint;
      else length += bytes.write(String.fromCodePoint(codePoint), length);
    }
    this.rest = source.subarray(at);
    return { bytes: bytes.subarray(0, length), widths: widths.slice(0, length) };
  }
}

/** Apart from the class, so that a bundle which never calls it does without iconv-lite. */
export async function transcoderFor(encoding: string): Promise<Transcoder> {
  if (encoding.startsWith('utf')) return Transcoder.forUnicode(encoding);
  return Transcoder.forCodePage((await import('iconv-lite')).default, encoding);
}

/** Text that is already in memory, in whichever Unicode encoding it shows. */
export function toUtf8(bytes: Buffer): Buffer {
  const transcoder = Transcoder.forUnicode(detectEncoding(bytes) ?? 'utf8');
  return Buffer.concat([transcoder.push(bytes).bytes, transcoder.push().bytes]);
}

function utf16(little: boolean): ReadCharacter {
  const unitAt = (bytes: Buffer, at: number): number =>
    little ? bytes[at]! | (bytes[at + 1]! << 8) : (bytes[at]! << 8) | bytes[at + 1]!;
  return (bytes, at) => {
    if (at + 2 > bytes.length) return character(INVALID, 1);
    const unit = unitAt(bytes, at);
    if (unit < 0xd800 || unit > 0xdfff) return character(unit, 2);
    const low = unit < 0xdc00 && at + 4 <= bytes.length ? unitAt(bytes, at + 2) : 0;
    if (low < 0xdc00 || low > 0xdfff) return character(INVALID, 2);
    return character(0x10000 + ((unit - 0xd800) << 10) + (low - 0xdc00), 4);
  };
}

function utf32(little: boolean): ReadCharacter {
  return (bytes, at) => {
    if (at + 4 > bytes.length) return character(INVALID, bytes.length - at);
    const unit = little ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
    return character(unit > 0x10ffff || (unit >= 0xd800 && unit <= 0xdfff) ? INVALID : unit, 4);
  };
}

const MOST_REMEMBERED = 100_000;

/** A character is the shortest sequence of bytes that decodes to exactly one. */
function codePage(decode: (bytes: Buffer) => string): ReadCharacter {
  const remembered = new Map<number, number>();
  return (bytes, at) => {
    if (bytes[at]! < 0x80) return character(bytes[at]!, 1);
    let sequence = 0;
    for (let width = 1; width <= LONGEST_CHARACTER && at + width <= bytes.length; width++) {
      sequence = sequence * 256 + bytes[at + width - 1]!;
      let codePoint = remembered.get(sequence);
      if (codePoint === undefined) {
        const [first, second] = decode(bytes.subarray(at, at + width));
        codePoint = first && first !== '\ufffd' && !second ? first.codePointAt(0)! : INVALID;
        if (remembered.size < MOST_REMEMBERED) remembered.set(sequence, codePoint);
      }
      if (codePoint !== INVALID) return character(codePoint, width);
    }
    return character(INVALID, 1);
  };
}
