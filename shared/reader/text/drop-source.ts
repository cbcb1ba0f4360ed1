import { wholeIssue, type Issue, type IssueCode } from '../../issue.js';
import { LIMITS, sizeText } from '../../limits.js';

/** Bytes that can be read in any order. */
export interface Ranges {
  readonly size: number;
  read(from: number, to: number): Promise<Buffer>;
  close?(): Promise<void>;
}

/** A drop's bytes, as they were uploaded. */
export interface DropSource extends AsyncIterable<Uint8Array> {
  /** The same bytes, for a zip archive, whose directory is at its end. Without this, an archive is first set aside. */
  openRanges?(): Promise<Ranges>;
  /** Whether to pass over an archive's member. */
  ignores?(member: string): boolean;
  /** Sees the decompressed bytes as they are read. What it throws ends the reading. */
  onText?(chunk: Uint8Array): void;
}

/** The decompressed bytes of a drop, or of one member of an archive. */
export interface Text {
  member: string | undefined;
  /** The offset in the drop of its first byte. */
  offset: number;
  /** Or why a member cannot be read. */
  content: AsyncIterable<Uint8Array> | Issue;
}

/** Thrown where nothing in the drop can be read. */
export class UnreadableDrop extends Error {
  readonly issue: Issue;

  constructor(code: IssueCode, message: string) {
    super(message);
    this.issue = wholeIssue(code, message);
  }
}

/** Throws if this much text is more than a drop may hold. */
export function checkTextSize(bytes: number): void {
  if (bytes <= LIMITS.dropBytes) return;
  throw new UnreadableDrop(
    'limit',
    `The drop is over the limit of ${sizeText(LIMITS.dropBytes)} of text. Ask for it in several files.`,
  );
}
