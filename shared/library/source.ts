import { check, refuse, type Rule } from '../option-checks.js';
import { bytesOf, isTextOrBytes, type TextOrBytes } from './bytes.js';

/** A drop's content: whole, or in chunks as a stream gives them. */
export type Source = TextOrBytes | AsyncIterable<TextOrBytes> | Iterable<TextOrBytes>;

/** @internal */
export const SOURCE: Rule = {
  expected: 'text, bytes, or a stream of either',
  test: (value) =>
    isTextOrBytes(value) ||
    (typeof value === 'object' &&
      value !== null &&
      (Symbol.asyncIterator in value || Symbol.iterator in value)),
};

const CHUNK: Rule = { expected: 'text or bytes', test: isTextOrBytes };
const HALF_AT_THE_END = /[\ud800-\udbff]$/;

/** @internal */
export interface OpenSource {
  chunks: AsyncIterable<Uint8Array>;
  /** Text is decoded already, so the feed's `encoding` must not be applied to it. */
  isText: boolean;
  /** Ends the source, however much of it was read. */
  close(): Promise<unknown>;
}

/** @internal */
export async function openSource(source: Source, encoding: string | undefined): Promise<OpenSource> {
  const pieces = (async function* () {
    yield* isTextOrBytes(source) ? [source] : source;
  })();
  const first = await pieces.next();
  const isText = typeof first.value === 'string';

  async function* chunks(): AsyncGenerator<Uint8Array> {
    // Text may be cut between the two halves of a character.
    let half = '';
    for (let next = first; !next.done; next = await pieces.next()) {
      const piece = next.value;
      check('read()', 'each chunk', piece, CHUNK);
      if (encoding !== undefined && isText !== (typeof piece === 'string'))
        refuse('read()', "the chunks mix text and bytes, but the feed's `encoding` is for bytes alone.");
      if (typeof piece === 'string') {
        const text = half + piece;
        half = HALF_AT_THE_END.test(text.slice(-1)) ? text.slice(-1) : '';
        yield bytesOf(half ? text.slice(0, -1) : text);
      } else {
        // A copy, since a source may fill the same bytes again.
        yield Buffer.concat([bytesOf(half), bytesOf(piece)]);
        half = '';
      }
    }
    if (half) yield bytesOf(half);
  }
  return { chunks: chunks(), isText, close: () => pieces.return() };
}
