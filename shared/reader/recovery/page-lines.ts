// A page is a top-level value that holds records: a list of them, or an envelope.
import { closes, END, opens } from '../../json/bytes.js';
import { columnOf, leadAt } from '../scanning/line-starts.js';
import { continuesValue, findEnd, nextToken, peek } from '../scanning/look-ahead.js';
import type { Cursor } from '../scanning/next-token.js';
import type { Reading } from '../scanning/text-window.js';

const HEAD_BYTES = 128;
const FIRST_TOKEN = /^(?:\[|\{\s*(?:"[^"]*"|'[^']*'|\w*))/;

/**
 * Whether the page at `start` goes on in the next line, rather than having lost its end. `to` is the end
 * of its own line, and `indent` that line's indentation.
 */
export function* pageGoesOn(cursor: Cursor, start: number, to: number, indent: number): Reading<boolean> {
  const { window } = cursor;
  const next = yield* nextToken(cursor, to);
  const first = window.byte(next);
  if (first === END || !cursor.mayLookAhead) return false;
  const isDeeper = columnOf(leadAt(window.bytes, next - window.base)) > indent;
  if (!opens(first)) return isDeeper || continuesValue(first);
  const end = yield* findEnd(cursor, next);
  if (end !== undefined) cursor.lookedAt(next, end);
  const follower = end === undefined ? undefined : yield* peek(cursor, end);
  if (opens(follower)) return false;
  yield* window.reach(next + HEAD_BYTES);
  const tokenAt = (at: number): string =>
    FIRST_TOKEN.exec(window.text(at, at + HEAD_BYTES))![0].replace(/\s/g, '');
  const isAnotherPage = tokenAt(next) === tokenAt(start);
  return follower === END ? isDeeper && !isAnotherPage : isDeeper || closes(follower) || !isAnotherPage;
}
