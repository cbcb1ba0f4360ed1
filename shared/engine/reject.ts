import type { Issue } from '../issue.js';
import { LIMITS } from '../limits.js';
import type { Frame } from '../reader/records/frame.js';

/** A record that was not published, and why. */
export interface Reject {
  source: string;
  /** The file that holds it, where the drop is a zip archive. `line` and `column` are then in that file. */
  member?: string;
  /** From 0. */
  index: number;
  /** From 1. */
  line: number;
  /** In characters, from 1. */
  column: number;
  /** For people: it may be cut short, and invalid bytes show as U+FFFD. */
  raw: string;
  issues: Issue[];
}

export function rejectFrame(
  source: string,
  { member, index, line, column, bytes, start, end }: Frame,
  issues: Issue[],
): Reject {
  const cut = end - start >= LIMITS.excerptBytes;
  const text = bytes.toString('utf8', start, cut ? start + LIMITS.excerptBytes : end);
  const raw = cut ? `${text.replace(/\ufffd$/, '')}…` : text;
  return member === undefined
    ? { source, index, line, column, raw, issues }
    : { source, member, index, line, column, raw, issues };
}

/** The one reject of a drop that is rejected whole. */
export function rejectDrop(source: string, issue: Issue): Reject {
  return { source, index: 0, line: 1, column: 1, raw: '', issues: [issue] };
}
