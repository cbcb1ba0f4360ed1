import type { Transform } from 'node:stream';
import * as zlib from 'node:zlib';
import { messageOf } from '../../errors.js';
import { ByteQueue } from './byte-queue.js';

/** Compressed data that ends early, in which case the text so far stands, or that is corrupt. */
export class CompressionError extends Error {
  constructor(
    readonly cutOff: boolean,
    message: string,
  ) {
    super(message);
  }
}

interface Codec {
  name: string;
  magic: Buffer;
  create: ((options: { chunkSize: number }) => Transform & zlib.Zlib) | undefined;
}

const CODECS: Codec[] = [
  { name: 'gzip', magic: Buffer.from([0x1f, 0x8b]), create: zlib.createGunzip },
  {
    name: 'zstd',
    magic: Buffer.from([0x28, 0xb5, 0x2f, 0xfd]),
    create: (zlib as { createZstdDecompress?: Codec['create'] }).createZstdDecompress,
  },
];

/** An upload tool may gzip a file that was gzipped already. */
const MOST_LAYERS = 2;
/** Where a zstd frame ends with a chunk, whatever comes next is taken for another, and fails so if it is none. */
const NO_ZSTD_FRAME = 'ZSTD_error_prefix_unknown';
const CHUNK_BYTES = 256 * 1024;

/** Passes bytes on, decompressed if they start as gzip or zstd. */
export async function* decompress(
  source: AsyncIterable<Uint8Array>,
  layers = MOST_LAYERS,
): AsyncGenerator<Uint8Array> {
  const queue = new ByteQueue(source);
  try {
    const codec = layers > 0 ? await codecAt(queue) : undefined;
    yield* codec ? decompress(inflateAll(queue, codec), layers - 1) : queue;
  } finally {
    await queue.close();
  }
}

async function codecAt(queue: ByteQueue): Promise<Codec | undefined> {
  const head = await queue.peek(4);
  return CODECS.find(({ magic, create }) => create && magic.equals(head.subarray(0, magic.length)));
}

/** zlib stops in silence at padding, and zstd after a frame, whatever follows. So this looks at what is left. */
async function* inflateAll(queue: ByteQueue, codec: Codec): AsyncGenerator<Uint8Array> {
  for (;;) {
    yield* inflate(queue, codec);
    if (!(await skipZeros(queue))) return;
    if ((await codecAt(queue)) !== codec) throw corrupt(codec, 'other bytes follow its end');
  }
}

async function skipZeros(queue: ByteQueue): Promise<boolean> {
  for await (const chunk of queue) {
    const at = chunk.findIndex((byte) => byte !== 0);
    if (at < 0) continue;
    queue.putBack(chunk.subarray(at));
    return true;
  }
  return false;
}

/** Drives the stream by hand, since a piped one drops the output that it holds when it fails. */
async function* inflate(queue: ByteQueue, codec: Codec): AsyncGenerator<Uint8Array> {
  const inflater = codec.create!({ chunkSize: CHUNK_BYTES });
  let wake = (): void => {};
  let failure: NodeJS.ErrnoException | undefined;
  inflater.on('readable', () => wake());
  inflater.on('close', () => wake());
  inflater.on('error', (error) => {
    failure = error;
    wake();
  });

  async function* output(finished: () => boolean): AsyncGenerator<Uint8Array> {
    for (;;) {
      const chunk = inflater.read() as Buffer | null;
      if (chunk) yield chunk;
      else if (failure?.code === NO_ZSTD_FRAME) return;
      else if (failure?.code === 'Z_BUF_ERROR')
        throw new CompressionError(
          true,
          `The ${codec.name} data is cut off, or has a stray byte after its end. Records may be missing: ask for the drop again.`,
        );
      else if (failure) throw corrupt(codec, messageOf(failure));
      else if (finished() || inflater.destroyed) return;
      else await new Promise<void>((resolve) => (wake = resolve));
    }
  }

  try {
    let given = 0;
    for await (const chunk of queue) {
      let written = false;
      given += chunk.length;
      inflater.write(chunk, () => {
        written = true;
        wake();
      });
      yield* output(() => written);
      const unused = given - inflater.bytesWritten;
      if (failure && unused <= 0) throw corrupt(codec, messageOf(failure));
      if (unused > 0) return queue.putBack(chunk.subarray(chunk.length - unused));
    }
    inflater.end();
    yield* output(() => false);
  } finally {
    inflater.destroy();
  }
}

function corrupt(codec: Codec, cause: string): CompressionError {
  const reason = /(data|length) check|checksum/.test(cause) ? 'its checksum does not match' : cause;
  return new CompressionError(
    false,
    `The ${codec.name} data is corrupt (${reason}), so none of its records can be trusted. Ask for the drop again.`,
  );
}
