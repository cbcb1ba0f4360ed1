import { wholeIssue, type Issue } from '../../issue.js';
import type { Parser } from '../../json/parser.js';
import type { Raw } from '../../json/raw.js';
import { ParseFailure } from '../../json/syntax.js';
import type { Frame } from './frame.js';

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
