import type { Issue } from '../../issue.js';
import type { Raw } from '../../json/raw.js';
import { LIMITS } from '../../limits.js';
import type { Cursor, Mark } from '../scanning/next-token.js';
import type { Place } from '../scanning/positions.js';
import type { Columns, Envelope, Frame, TextOrigin } from './frame.js';

/** Frames and parsed values take more memory than their text, so they are handed on in batches of about this size. */
const BATCH_FRAMES = 2000;
const BATCH_BYTES = 64 * 1024;

/** Numbers the frames and collects them. It holds the latest back, since what follows may show it to be a fragment. */
export class FrameSink {
  /** Given to each new frame. */
  envelope: Envelope | undefined;
  key: string | undefined;
  private columns: Columns | undefined;
  /** Set while the next frame is a header row. */
  private readHeader: ((frame: Frame) => Columns) | undefined;
  /** The latest frame, while it can still be taken back. */
  held: Frame | undefined;
  /** The offset of the latest unreadable text. */
  problemAt = -1;
  private ready: Frame[] = [];
  private count: number;
  /** The text that the ready frames hold in memory, and that their offsets do not show. */
  private decodedBytes = 0;
  private readonly member: string | undefined;

  constructor(
    private readonly cursor: Cursor,
    origin?: TextOrigin,
  ) {
    this.count = origin?.index ?? 0;
    this.member = origin?.member;
  }

  /** Whether the reading should pause, for the frames to be taken. */
  get full(): boolean {
    const { ready } = this;
    return (
      ready.length >= BATCH_FRAMES ||
      (ready.length > 1 &&
        ready[ready.length - 1]!.offset - ready[0]!.offset + this.decodedBytes >= BATCH_BYTES)
    );
  }

  /** Adds the record from `start` to `end`, which must be in the window. */
  record(start: number, end: number, key = this.key, value?: Raw): void {
    const { window, locator } = this.cursor;
    const offset = locator.moveTo(start);
    this.add({
      index: this.count,
      offset,
      inside: undefined,
      length: locator.offsetOf(end) - offset,
      line: locator.line,
      column: locator.column,
      bytes: window.bytes,
      start: start - window.base,
      end: end - window.base,
      key,
      columns: this.columns,
      member: this.member,
      envelope: this.envelope,
      problem: undefined,
      value,
    });
  }

  /** Adds unreadable text, from `mark` to the offset `until`: by default, the reading position. */
  problem(mark: Mark, problem: Issue, until = this.cursor.locator.offsetOf(this.cursor.window.at)): void {
    const { offset, line, column } = mark;
    this.problemAt = offset;
    const bytes = Buffer.from(mark.excerpt);
    const length = Math.max(0, until - offset);
    const { count: index, envelope } = this;
    this.add({
      index,
      offset,
      inside: undefined,
      length,
      line,
      column,
      bytes,
      start: 0,
      end: bytes.length,
      key: undefined,
      columns: undefined,
      member: this.member,
      envelope,
      problem,
      value: undefined,
    });
    this.release();
  }

  /** Adds a frame of the JSON inside the text at `place`. */
  adopt(frame: Frame, { offset, line, column }: Place): void {
    frame.inside = frame.inside ? [frame.offset, ...frame.inside] : [frame.offset];
    frame.index = this.count;
    frame.offset = offset;
    frame.line = line;
    frame.column = column;
    frame.key ??= this.key;
    frame.member = this.member;
    frame.envelope ??= this.envelope;
    this.add(frame);
    this.release();
  }

  /** Counts text that was decoded for frames to point into. */
  weigh(bytes: number): void {
    this.decodedBytes += bytes;
  }

  /** Makes the next frame a header row, which names the cells of those after it. Undefined ends that. */
  expectHeader(read: ((frame: Frame) => Columns) | undefined): void {
    this.readHeader = read;
    this.columns = undefined;
  }

  /** Takes the held frame back, and gives a mark of its start. It shows the text of the given mark after its own. */
  retract({ excerpt: rest, at }: Mark): Mark | undefined {
    const frame = this.held;
    if (!frame) return undefined;
    this.held = undefined;
    this.count--;
    const own = frame.bytes.subarray(frame.start, frame.end);
    const length = Math.min(LIMITS.excerptBytes, own.length + 1 + rest.length);
    const excerpt = Buffer.concat([own, Buffer.from(' '), rest], length);
    return {
      offset: frame.offset,
      line: frame.line,
      column: frame.column,
      excerpt,
      at: at && at - own.length - 1,
    };
  }

  /** Lets the held frame stand. */
  release(): void {
    if (this.held) this.ready.push(this.held);
    this.held = undefined;
  }

  /** The frames that have come to stand since the last call, but for the last `keep`. */
  drain(keep = 0): Frame[] {
    const { ready } = this;
    this.decodedBytes = 0;
    this.ready = ready.splice(ready.length - keep);
    return ready;
  }

  private add(frame: Frame): void {
    this.release();
    if (this.readHeader) {
      const columns = (this.columns = this.readHeader(frame));
      this.readHeader = undefined;
      if (!('code' in columns)) return;
      frame.problem = columns;
    }
    this.held = frame;
    this.count++;
  }
}
