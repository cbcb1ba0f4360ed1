import type { Issue } from '../../issue.js';
import type { Columns, Envelope, Frame, ReaderSettings } from '../records/frame.js';
import { cutFor, staleness, type CutFor } from './cut-for.js';

/** Some whole records of a drop, with all that it takes to convert them elsewhere. */
export interface Part {
  kind: 'part';
  /** Its range in the decompressed, undecoded bytes. */
  start: number;
  end: number;
  count: number;
  bytes: Buffer;
  /** The id of the innermost `LateEnvelope` that its last records need. That names the next, and so on. */
  awaitsEnvelope: number | undefined;
}

/** An ancestor that ended after a part was cut inside it. */
export interface LateEnvelope {
  kind: 'envelope';
  id: number;
  bytes: Buffer;
}

/**
 * The stored form: this as a line of JSON, then the text of each frame and of each envelope. Queued parts
 * outlive a deploy, so a change needs a new format and must still read the earlier ones. Format 1 lacks
 * `cutFor`, `inside`, `member`, `columns` and all that links envelopes.
 */
interface Header {
  format: 1 | 2;
  cutFor?: CutFor;
  firstIndex: number;
  /** Five numbers a frame: offset, length, line, column and the size of its text. */
  frames: number[];
  /** By a frame's position in the part. A `member` holds until the next, and so do `columns`, which null ends. */
  extras: Record<number, Extra>;
  /** Each comes after the one around it. */
  envelopes: StoredEnvelope[];
}

interface Extra {
  key?: string;
  problem?: Issue;
  inside?: readonly number[];
  member?: string;
  columns?: Columns | null;
}

interface StoredEnvelope {
  /** It covers the frames from `from` up to `to`, but for those that a later one covers. */
  from: number;
  to: number;
  /** Undefined where it is late. */
  size?: number;
  problem?: string;
  /** The position of the envelope around it in the list, and the rest of its link. */
  link?: [parent: number, keys: readonly string[], starred: boolean];
  isDocument?: boolean;
}

interface LateHeader {
  format: 1 | 2;
  problem?: string;
  parent?: number;
}

export function lateEnvelope(
  { bytes, problem }: Envelope,
  id: number,
  parent: number | undefined,
): LateEnvelope {
  return { kind: 'envelope', id, bytes: Buffer.concat([headerLine({ format: 2, problem, parent }), bytes]) };
}

/** The id of the late envelope around this one. */
export function parentOfLate(bytes: Buffer): number | undefined {
  return readHeader<LateHeader>(bytes)[0].parent;
}

function headerLine(header: Header | LateHeader): Buffer {
  return Buffer.from(`${JSON.stringify(header)}\n`);
}

/** `late` are the ancestors that have not ended. */
export function packPart(
  frames: Frame[],
  late: readonly Envelope[],
  reader: ReaderSettings,
): Omit<Part, 'awaitsEnvelope'> {
  const first = frames[0]!;
  const { envelopes, texts } = packEnvelopes(frames, late);
  const header: Header = {
    format: 2,
    cutFor: cutFor(reader),
    firstIndex: first.index,
    frames: [],
    extras: {},
    envelopes,
  };
  let size = 0;
  let end = first.offset;
  frames.forEach((frame, i) => {
    const { key, problem, inside } = frame;
    const before = frames[i - 1];
    header.frames.push(frame.offset, frame.length, frame.line, frame.column, frame.end - frame.start);
    size += frame.end - frame.start;
    end = Math.max(end, frame.offset + (inside ? 0 : frame.length));
    const member = frame.member === before?.member ? undefined : frame.member;
    const columns = frame.columns === before?.columns ? undefined : (frame.columns ?? null);
    if (key !== undefined || problem || inside || member !== undefined || columns !== undefined)
      header.extras[i] = { key, problem, inside, member, columns };
  });

  const line = headerLine(header);
  const bytes = Buffer.allocUnsafe(texts.reduce((sum, text) => sum + text.length, line.length + size));
  let at = line.copy(bytes);
  for (const frame of frames) at += frame.bytes.copy(bytes, at, frame.start, frame.end);
  for (const text of texts) at += text.copy(bytes, at);
  return { kind: 'part', start: first.offset, end, count: frames.length, bytes };
}

function packEnvelopes(
  frames: Frame[],
  late: readonly Envelope[],
): { envelopes: StoredEnvelope[]; texts: Buffer[] } {
  const envelopes: StoredEnvelope[] = [];
  const texts: Buffer[] = [];
  const positions = new Map<Envelope, number>();
  function cover(envelope: Envelope, frame: number): number {
    const { link, bytes, problem, isDocument } = envelope;
    let position = positions.get(envelope);
    if (position === undefined) {
      const isLate = late.includes(envelope);
      const stored: StoredEnvelope = {
        from: frame,
        to: frame,
        size: isLate ? undefined : bytes.length,
        problem: isLate ? undefined : problem,
        link: link && [cover(link.parent, frame), link.keys, link.starred],
        isDocument,
      };
      positions.set(envelope, (position = envelopes.push(stored) - 1));
      if (!isLate) texts.push(bytes);
    }
    envelopes[position]!.to = frame + 1;
    return position;
  }
  frames.forEach(({ envelope }, i) => envelope && cover(envelope, i));
  return { envelopes, texts };
}

function readHeader<T>(bytes: Buffer): [header: T, rest: number] {
  const end = bytes.indexOf('\n');
  const header = JSON.parse(bytes.toString('utf8', 0, end)) as T & { format: unknown };
  if (header.format !== 1 && header.format !== 2)
    throw new Error('A part was written by a later release of oneshape. Deploy that release again.');
  return [header, end + 1];
}

/**
 * The frames of a part. To convert them, pass the late envelopes that it awaits, from the inside out. If
 * it was cut for other needs than `today`'s, every frame has a problem.
 */
export function openPart(
  bytes: Buffer,
  late: Buffer | readonly Buffer[] = [],
  today?: ReaderSettings,
): Frame[] {
  const [header, first] = readHeader<Header>(bytes);
  const numbers = header.frames;
  const frames: Frame[] = [];
  let at = first;
  for (let i = 0; i < numbers.length; i += 5) {
    const extra = header.extras[frames.length];
    const before = frames.at(-1);
    frames.push({
      index: header.firstIndex + frames.length,
      offset: numbers[i]!,
      inside: extra?.inside,
      length: numbers[i + 1]!,
      line: numbers[i + 2]!,
      column: numbers[i + 3]!,
      bytes,
      start: at,
      end: (at += numbers[i + 4]!),
      key: extra?.key,
      columns: extra?.columns === undefined ? before?.columns : (extra.columns ?? undefined),
      member: extra?.member ?? before?.member,
      envelope: undefined,
      problem: extra?.problem,
      value: undefined,
    });
  }
  const unused = [late].flat();
  const envelopes: Envelope[] = [];
  for (const { from, to, size, problem, link, isDocument } of header.envelopes) {
    const envelope: Envelope =
      size === undefined
        ? openLateEnvelope(unused.pop())
        : { bytes: bytes.subarray(at, (at += size)), problem };
    envelope.link = link && { parent: envelopes[link[0]]!, keys: link[1], starred: link[2] };
    envelope.isDocument = isDocument;
    envelopes.push(envelope);
    for (let i = from; i < to; i++) frames[i]!.envelope = envelope;
  }
  const stale = today && staleness(header.cutFor, frames, today);
  if (stale) for (const frame of frames) frame.problem = stale;
  return frames;
}

function openLateEnvelope(bytes: Buffer | undefined): Envelope {
  if (!bytes) return { bytes: Buffer.alloc(0), problem: 'It was not loaded.' };
  const [{ problem }, rest] = readHeader<LateHeader>(bytes);
  return { bytes: bytes.subarray(rest), problem };
}
