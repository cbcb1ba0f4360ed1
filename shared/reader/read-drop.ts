import { wholeIssue, type Issue } from '../issue.js';
import { Parser } from '../json/parser.js';
import { quote } from '../json/raw.js';
import type { Frame, ReaderSettings, Refusal, TextOrigin } from './records/frame.js';
import { parseFrame, Unreadable } from './records/parse-frame.js';
import { Framer } from './recovery/read-by-layout.js';
import { ByteQueue } from './text/byte-queue.js';
import { CompressionError } from './text/decompress.js';
import { checkTextSize, UnreadableDrop, type DropSource } from './text/drop-source.js';
import { canonicalEncoding, DETECTED_BYTES, detectEncoding } from './text/encodings.js';
import { textsOf } from './text/texts.js';
import { transcoderFor } from './text/to-utf8.js';

/** Bounds the copies made of the text, however large the source's chunks are. */
const SLICE_BYTES = 128 * 1024;

const NO_RECORDS =
  "holds no records, which the feed's `empty: 'reject'` forbids. Ask for it again, if it should have some.";

/** Bytes → unpack → decode → frame. A refusal comes last, and voids the frames before it. */
export async function* readDrop(
  source: DropSource,
  settings: ReaderSettings,
): AsyncGenerator<Frame[] | Refusal> {
  let index = 0;
  let size = 0;
  const onText = (chunk: Uint8Array): void => {
    checkTextSize((size += chunk.length));
    source.onText?.(chunk);
  };
  try {
    for await (const { member, offset, content } of textsOf(source)) {
      const origin = { member, offset, index };
      const batches =
        'code' in content ? [[memberFrame(origin, content)]] : frameChunks(content, settings, origin, onText);
      for await (const frames of batches) {
        const refusal = refusalForDamage(frames, settings);
        if (refusal) return yield refusal;
        index += frames.length;
        if (frames.length > 0) yield frames;
      }
      if (member === undefined || index > origin.index || settings.empty !== 'reject') continue;
      index++;
      yield [memberFrame(origin, wholeIssue('empty', `The member ${NO_RECORDS}`))];
    }
  } catch (error) {
    if (error instanceof CompressionError) return yield refuse(wholeIssue('syntax', error.message));
    if (error instanceof UnreadableDrop) return yield refuse(error.issue);
    throw error;
  }
  const refusal = index === 0 && refusalFor([], settings);
  if (refusal) yield refusal;
}

async function* frameChunks(
  chunks: AsyncIterable<Uint8Array>,
  settings: ReaderSettings,
  origin: TextOrigin,
  onText: (chunk: Uint8Array) => void,
): AsyncGenerator<Frame[]> {
  const queue = new ByteQueue(chunks);
  try {
    const declared = canonicalEncoding(settings.encoding ?? 'utf8')!;
    const transcoder = await transcoderFor(detectEncoding(await queue.peek(DETECTED_BYTES)) ?? declared);
    const framer = new Framer(settings, origin);
    const frame = (chunk?: Uint8Array): Iterable<Frame[]> => {
      const { bytes, widths } = transcoder.push(chunk);
      return framer.push(bytes, widths);
    };
    let cutOff: string | undefined;
    try {
      for await (const chunk of queue) {
        onText(chunk);
        for (let at = 0; at < chunk.length; at += SLICE_BYTES)
          yield* frame(chunk.subarray(at, at + SLICE_BYTES));
      }
    } catch (error) {
      if (!(error instanceof CompressionError && error.cutOff)) throw error;
      cutOff = error.message;
    }
    yield* frame();
    yield* framer.finish(cutOff);
  } finally {
    await queue.close();
  }
}

/** The one reject of an archive's member that has no records to give. */
function memberFrame(origin: TextOrigin, problem: Issue): Frame {
  const text = { bytes: Buffer.alloc(0), start: 0, end: 0, length: 0, line: 1, column: 1 };
  return { ...origin, ...text, key: undefined, envelope: undefined, problem, value: undefined };
}

function refuse(issue: Issue): Refusal {
  return { kind: 'refusal', issue };
}

/** Why the feed wants nothing of a drop that has just these frames, if so. */
export function refusalFor(frames: Frame[], settings: ReaderSettings): Refusal | undefined {
  return frames.length === 0 && settings.empty === 'reject'
    ? refuse(wholeIssue('empty', `The drop ${NO_RECORDS}`))
    : refusalForDamage(frames, settings);
}

/** For a feed that takes all or nothing: the refusal that the first damaged frame earns. */
function refusalForDamage(frames: Frame[], settings: ReaderSettings): Refusal | undefined {
  if (!settings.allOrNothing) return undefined;
  const parser = new Parser(settings.syntax, true);
  for (const frame of frames) {
    const parsed = parseFrame(frame, parser);
    if (!(parsed instanceof Unreadable)) continue;
    const { code, message } = parsed.issue;
    const member = frame.member === undefined ? '' : ` of its member ${quote(frame.member)}`;
    return refuse(
      wholeIssue(
        code,
        `The feed takes all or nothing, and the drop is damaged on line ${frame.line}${member}. ${message}`,
      ),
    );
  }
  return undefined;
}

/** The frames of some UTF-8 text that is already in memory. */
export function frameText(bytes: Uint8Array, settings: ReaderSettings): Frame[] {
  const framer = new Framer(settings);
  return [...framer.push(bytes), ...framer.finish()].flat();
}
