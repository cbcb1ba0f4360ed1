import { COLON, COMMA, END, OPEN_LIST, opens } from '../../json/bytes.js';
import { rejectUpTo } from '../records/damaged-text.js';
import type { FrameSink } from '../records/frame-batches.js';
import { columnOf, leadAt, tokenBefore } from '../scanning/line-starts.js';
import { findEnd, peek } from '../scanning/look-ahead.js';
import type { Cursor, Damage } from '../scanning/next-token.js';
import type { Reading } from '../scanning/text-window.js';

/**
 * Rejects the text from some damage up to the next top-level value, and tells whether there is one. It
 * is a whole object or list at the very start of a line. One inside the damaged value could stand there
 * too, but would have a comma or a closing bracket after it.
 */
export function* resumeAtNextValue(
  cursor: Cursor,
  sink: FrameSink,
  damage: Damage,
  valueStart: number,
): Reading<boolean> {
  const { window } = cursor;
  for (;;) {
    yield* window.reach(window.at + 1);
    const { at } = window;
    if (at >= window.end) return false;
    const isFlush =
      at > valueStart && opens(window.byte(at)) && columnOf(leadAt(window.bytes, at - window.base)) === 0;
    const before = isFlush ? window.bytes[tokenBefore(window.bytes, at - window.base)] : END;
    const end = isFlush && cursor.mayLookAhead ? yield* findEnd(cursor, at) : undefined;
    if (end !== undefined) {
      const follower = yield* peek(cursor, end);
      // The text may have been cut off just after a nested value.
      if (
        opens(follower) ||
        (follower === END && before !== COMMA && before !== COLON && before !== OPEN_LIST)
      ) {
        rejectUpTo(cursor, sink, damage, at);
        return true;
      }
      window.at = end;
    }
    yield* window.skipLine();
    window.at = Math.min(window.at + 1, window.end);
  }
}
