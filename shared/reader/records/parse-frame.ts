import { wholeIssue, type Issue } from '../../issue.js';
import type { Parser } from '../../json/parser.js';
import type { Raw } from '../../json/raw.js';
import { ParseFailure } from '../../json/syntax.js';
import type { Frame } from './frame.js';

export const IN_TEXT = 'In the JSON inside the text: ';

/** A frame that holds no value. */
export class Unreadable {
  constructor(readonly issue: Issue) {}
}

export function parseFrame(frame: Frame, parser: Parser): Raw | Unreadable {
  if (frame.problem) return new Unreadable(frame.problem);
  const parsed = frame.value ?? parser.parse(frame.bytes, frame.start, frame.end);
  if (!(parsed instanceof ParseFailure)) return parsed;
  if (frame.inside) {
    // The feed's encoding is that of the drop, and says nothing of bytes in base64.
    const message = parsed.code === 'encoding' ? 'Found bytes that are not UTF-8.' : parsed.message;
    return new Unreadable(wholeIssue(parsed.code, IN_TEXT + message));
  }
  const lines = frame.bytes.toString('utf8', frame.start, frame.start + parsed.at).split(/\r\n?|\n/);
  const last = lines.at(-1)!;
  const characters = last.length - (last.match(/[\ud800-\udbff]/g)?.length ?? 0);
  const place = `line ${frame.line + lines.length - 1}, column ${characters + (lines.length > 1 ? 1 : frame.column)}`;
  return new Unreadable(wholeIssue(parsed.code, `At ${place}: ${parsed.message}`));
}
