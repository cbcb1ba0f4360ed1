import type { Issue } from '../../issue.js';
import type { Envelope, Frame } from '../records/frame.js';

/** Some whole records of a drop, with all that it takes to convert them elsewhere. */
export interface Part {
  kind: 'part';
  /** Its range in the decompressed, undecoded bytes. */
  start: number;
  end: number;
  count: number;
  bytes: Buffer;
  /** The id of the `LateEnvelope` that its last records need. */
  awaitsEnvelope: number | undefined;
}

/** An envelope that ended after a part was cut inside it. */
export interface LateEnvelope {
  kind: 'envelope';
  id: number;
  bytes: Buffer;
}

/**
 * The stored form, format 1: this as a line of JSON, then the text of each frame and of each envelope.
 * Queued parts outlive a deploy, so a change needs a new format and must still read this one.
 */
interface Header {
  format: 1;
  firstIndex: number;
  /** Five numbers a frame: offset, length, line, column and the size of its text. */
  frames: number[];
  /** By a frame's position in the part. A `member` holds until the next. */
  extras: Record<number, { key?: string; problem?: Issue; member?: string }>;
  /** Each covers the frames from `from` up to `to`. One with no `size` is late. */
  envelopes: { id: number; from: number; to: number; size?: number; problem?: string }[];
}

export function lateEnvelope({ id, bytes, problem }: Envelope): LateEnvelope {
  return { kind: 'envelope', id, bytes: Buffer.concat([headerLine({ format: 1, problem }), bytes]) };
}

function headerLine(header: object): Buffer {
  return Buffer.from(`${JSON.stringify(header)}\n`);
}

export function packPart(frames: Frame[], late: Envelope | undefined): Part {
  const first = frames[0]!;
  const header: Header = { format: 1, firstIndex: first.index, frames: [], extras: {}, envelopes: [] };
  const envelopeTexts: Buffer[] = [];
  let size = 0;
  let end = first.offset;
  frames.forEach((frame, i) => {
    const { key, problem, envelope } = frame;
    header.frames.push(frame.offset, frame.length, frame.line, frame.column, frame.end - frame.start);
    size += frame.end - frame.start;
    end = Math.max(end, frame.offset + frame.length);
    const member = frame.member === frames[i - 1]?.member ? undefined : frame.member;
    if (key !== undefined || problem || member !== undefined) header.extras[i] = { key, problem, member };
    if (!envelope) return;
    if (envelope !== frames[i - 1]?.envelope) {
      const text = envelope === late ? {} : { size: envelope.bytes.length, problem: envelope.problem };
      header.envelopes.push({ id: envelope.id, from: i, to: i, ...text });
      if (envelope !== late) envelopeTexts.push(envelope.bytes);
    }
    header.envelopes.at(-1)!.to++;
  });

  const line = headerLine(header);
  const bytes = Buffer.allocUnsafe(
    envelopeTexts.reduce((sum, text) => sum + text.length, line.length + size),
  );
  let at = line.copy(bytes);
  for (const frame of frames) at += frame.bytes.copy(bytes, at, frame.start, frame.end);
  for (const text of envelopeTexts) at += text.copy(bytes, at);
  return { kind: 'part', start: first.offset, end, count: frames.length, bytes, awaitsEnvelope: late?.id };
}

function readHeader<T>(bytes: Buffer): [header: T, rest: number] {
  const end = bytes.indexOf('\n');
  const header = JSON.parse(bytes.toString('utf8', 0, end)) as T & { format: unknown };
  if (header.format !== 1)
    throw new Error('A part was written by a later release of oneshape. Deploy that release again.');
  return [header, end + 1];
}

/** The frames of a part. To convert them, pass the envelope that it awaits, if any. */
export function openPart(bytes: Buffer, late?: Buffer): Frame[] {
  const [header, first] = readHeader<Header>(bytes);
  const numbers = header.frames;
  const frames: Frame[] = [];
  let at = first;
  for (let i = 0; i < numbers.length; i += 5) {
    const extra = header.extras[frames.length];
    frames.push({
      index: header.firstIndex + frames.length,
      offset: numbers[i]!,
      length: numbers[i + 1]!,
      line: numbers[i + 2]!,
      column: numbers[i + 3]!,
      bytes,
      start: at,
      end: (at += numbers[i + 4]!),
      key: extra?.key,
      member: extra?.member ?? frames.at(-1)?.member,
      envelope: undefined,
      problem: extra?.problem,
      value: undefined,
    });
  }
  for (const { id, from, to, size, problem } of header.envelopes) {
    const envelope =
      size === undefined
        ? openLateEnvelope(id, late)
        : { id, bytes: bytes.subarray(at, (at += size)), problem };
    for (let i = from; i < to; i++) frames[i]!.envelope = envelope;
  }
  return frames;
}

function openLateEnvelope(id: number, bytes: Buffer | undefined): Envelope {
  if (!bytes) return { id, bytes: Buffer.alloc(0), problem: 'It was not loaded.' };
  const [{ problem }, rest] = readHeader<{ problem?: string }>(bytes);
  return { id, bytes: bytes.subarray(rest), problem };
}
