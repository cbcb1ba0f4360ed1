import { wholeIssue, type Issue } from '../issue.js';
import { Parser } from '../json/parser.js';
import type { Raw } from '../json/raw.js';
import { ParseFailure } from '../json/syntax.js';
import { LIMITS, sizeText } from '../limits.js';
import type { Frame, ReaderSettings, Refusal } from './records/frame.js';
import { Framer } from './recovery/read-by-layout.js';
import { ByteQueue } from './text/byte-queue.js';
import { CompressionError, decompress } from './text/decompress.js';
import { canonicalEncoding, DETECTED_BYTES, detectEncoding } from './text/encodings.js';
import { Transcoder } from './text/to-utf8.js';

/** Bounds the copies made of the text, however large the source's chunks are. */
const SLICE_BYTES = 128 * 1024;

/** Bytes → decompress → decode → frame. A refusal comes last, and voids the frames before it. */
export async function* readDrop(
  source: AsyncIterable<Uint8Array>,
  settings: ReaderSettings,
): AsyncGenerator<Frame[] | Refusal> {
  for await (const batch of frameDrop(source, settings)) {
    const refusal = Array.isArray(batch) ? refusalFor(batch, settings) : batch;
    yield refusal ?? batch;
    if (refusal) return;
  }
}

async function* frameDrop(
  source: AsyncIterable<Uint8Array>,
  settings: ReaderSettings,
): AsyncGenerator<Frame[] | Refusal> {
  const queue = new ByteQueue(decompress(source));
  try {
    const declared = canonicalEncoding(settings.encoding ?? 'utf8')!;
    const transcoder = await Transcoder.for(detectEncoding(await queue.peek(DETECTED_BYTES)) ?? declared);
    const framer = new Framer(settings);
    const frame = (chunk?: Uint8Array): Iterable<Frame[]> => {
      const { bytes, widths } = transcoder.push(chunk);
      return framer.push(bytes, widths);
    };
    let size = 0;
    let cutOff: string | undefined;
    try {
      for await (const chunk of queue) {
        if ((size += chunk.length) > LIMITS.dropBytes) {
          yield refuse(
            wholeIssue(
              'limit',
              `The drop is over the limit of ${sizeText(LIMITS.dropBytes)} of text. Ask for it in several files.`,
            ),
          );
          return;
        }
        for (let at = 0; at < chunk.length; at += SLICE_BYTES) {
          for (const frames of frame(chunk.subarray(at, at + SLICE_BYTES)))
            if (frames.length > 0) yield frames;
        }
      }
    } catch (error) {
      if (!(error instanceof CompressionError)) throw error;
      if (!error.cutOff) return yield refuse(wholeIssue('syntax', error.message));
      cutOff = error.message;
    }
    yield* frame();
    yield* framer.finish(cutOff);
  } finally {
    await queue.close();
  }
}

function refuse(issue: Issue): Refusal {
  return { kind: 'refusal', issue };
}

/** For a feed that takes all or nothing: the refusal that the first damaged frame earns. */
export function refusalFor(frames: Frame[], settings: ReaderSettings): Refusal | undefined {
  if (!settings.allOrNothing) return undefined;
  const parser = new Parser(settings.syntax, true);
  for (const frame of frames) {
    const parsed = parseFrame(frame, parser);
    if (!(parsed instanceof Unreadable)) continue;
    const { code, message } = parsed.issue;
    return refuse(
      wholeIssue(
        code,
        `The feed takes all or nothing, and the drop is damaged on line ${frame.line}. ${message}`,
      ),
    );
  }
  return undefined;
}

/** A frame that holds no value. */
export class Unreadable {
  constructor(readonly issue: Issue) {}
}

export function parseFrame(frame: Frame, parser: Parser): Raw | Unreadable {
  if (frame.problem) return new Unreadable(frame.problem);
  const parsed = frame.value ?? parser.parse(frame.bytes, frame.start, frame.end);
  if (!(parsed instanceof ParseFailure)) return parsed;
  const lines = frame.bytes.toString('utf8', frame.start, frame.start + parsed.at).split(/\r\n?|\n/);
  const last = lines.at(-1)!;
  const characters = last.length - (last.match(/[\ud800-\udbff]/g)?.length ?? 0);
  const place = `line ${frame.line + lines.length - 1}, column ${characters + (lines.length > 1 ? 1 : frame.column)}`;
  return new Unreadable(wholeIssue(parsed.code, `At ${place}: ${parsed.message}`));
}

/** The frames of some UTF-8 text that is already in memory. */
export function frameText(bytes: Uint8Array, settings: ReaderSettings): Frame[] {
  const framer = new Framer(settings);
  return [...framer.push(bytes), ...framer.finish()].flat();
}
