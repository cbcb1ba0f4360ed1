// A page is a top-level value that holds records: a list of them, or an envelope.
import type { Reading, TextWindow } from '../scanning/text-window.js';

const LOOKAHEAD = 64 * 1024;
const FIRST_TOKEN = /^\s*(?:\[|\{\s*(?:"[^"]*"|'[^']*'|\w*))/;

/**
 * Whether the page that starts on a line goes on in the next, rather than having lost its end. `to` is
 * the end of that line, and `indent` its indentation.
 */
export function* pageGoesOn(window: TextWindow, start: number, to: number, indent: number): Reading<boolean> {
  yield* window.reach(to + 1);
  let next = '';
  for (let end = to; next.trim() === '' && end < window.end && end - to < LOOKAHEAD;) {
    const from = end + 1;
    end = yield* window.awaitLineEnd(from, LOOKAHEAD);
    if (end === Infinity) return false;
    next = window.text(from, end).trimEnd();
    yield* window.reach(end + 1);
  }
  const isAlike = FIRST_TOKEN.exec(next)?.[0].trim() === FIRST_TOKEN.exec(window.text(start, to))?.[0];
  if (next.search(/\S/) > indent) return !isAlike || /[,[{]$/.test(next);
  return !isAlike && /^\s*(?:[,"']|\{$)|,$/.test(next);
}
