import { types } from 'node:util';

export type TextOrBytes = string | Uint8Array | ArrayBuffer;

const LONE_SURROGATE = /\p{Surrogate}/u;
/** Never valid UTF-8, so the parser rejects the record that holds it. */
const INVALID_BYTE = Uint8Array.of(0xff);

/** @internal */
export function isTextOrBytes(value: unknown): value is TextOrBytes {
  return typeof value === 'string' || types.isUint8Array(value) || types.isArrayBuffer(value);
}

/** @internal Text as UTF-8, in which half a character stays invalid: Node would write U+FFFD. Bytes are not copied. */
export function bytesOf(content: TextOrBytes): Buffer {
  if (types.isUint8Array(content)) return Buffer.from(content.buffer, content.byteOffset, content.length);
  if (typeof content !== 'string') return Buffer.from(content);
  if (content.isWellFormed()) return Buffer.from(content);
  return Buffer.concat(
    content
      .split(LONE_SURROGATE)
      .flatMap((piece, i) => [...(i > 0 ? [INVALID_BYTE] : []), Buffer.from(piece)]),
  );
}
