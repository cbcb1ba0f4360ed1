import { wholeIssue, type Issue } from '../../issue.js';
import { Parser } from '../../json/parser.js';
import { ParseFailure } from '../../json/syntax.js';
import { LIMITS, sizeText } from '../../limits.js';
import type { Cursor, Mark } from '../scanning/next-token.js';
import type { Reading } from '../scanning/text-window.js';
import type { Frame, Link, ReaderSettings, RecordsPath } from './frame.js';
import type { FrameSink } from './frame-batches.js';
import { jsonInText } from './json-in-text.js';
import { IN_TEXT } from './parse-frame.js';
import { SmallTexts } from './small-texts.js';

/** Each level is held in memory, and gzip can hold itself. */
const DEEPEST = 8;

/** What a text on the path holds: JSON, or why that cannot be had; nothing; or something else. */
export type Contents = { mark: Mark; json: Buffer | Issue } | 'absent' | 'other';

/** Follows the rest of a path in the JSON inside text, which is read as a drop of its own would be. */
export class TextWalker {
  private readonly parser: Parser;
  private small: SmallTexts | undefined;
  /** By all the texts of the drop. */
  private readonly expanded = { bytes: 0 };

  constructor(
    private readonly cursor: Cursor,
    private readonly sink: FrameSink,
    private readonly settings: ReaderSettings,
  ) {
    this.parser = new Parser(settings.syntax);
  }

  /** Looks into the text at the reading position, and moves past it if it holds JSON. */
  *open({ within }: RecordsPath): Reading<Contents> {
    const { cursor } = this;
    const { window } = cursor;
    const start = window.at;
    const name = 'The text that holds the records';
    const oversized = yield* cursor.skipValue(LIMITS.recordBytes, name);
    if (oversized) {
      const message = `${name} is over the limit of ${sizeText(LIMITS.recordBytes)}. Ask for it in smaller pieces.`;
      return { mark: oversized, json: wholeIssue('limit', message) };
    }
    const end = window.at;
    const text = this.parser.parse(window.bytes, start - window.base, end - window.base);
    const json =
      text instanceof ParseFailure ? wholeIssue(text.code, text.message) : this.decode(String(text), within);
    window.at = start;
    if (!json) return /^\s*(?:null\s*)?$/.test(String(text)) ? 'absent' : 'other';
    if (Buffer.isBuffer(json) && json.length === 0) return 'absent';
    const mark = yield* cursor.mark();
    mark.excerpt = mark.excerpt.subarray(0, end - start);
    window.at = end;
    return { mark, json };
  }

  /** Frames the records that the steps from `level` on lead to. */
  *read({ mark, json }: Extract<Contents, object>, path: RecordsPath, level: number, link?: Link): Reading {
    const { sink } = this;
    if (!Buffer.isBuffer(json)) return sink.problem(mark, json);
    sink.weigh(json.length);
    for (const frames of this.frame(json, path, level, link)) {
      for (const frame of frames) {
        if (frame.problem && !frame.inside)
          frame.problem = wholeIssue(frame.problem.code, IN_TEXT + frame.problem.message);
        sink.adopt(frame, mark);
        if (sink.full) yield;
      }
    }
  }

  private frame(json: Buffer, path: RecordsPath, level: number, link: Link | undefined): Iterable<Frame[]> {
    const quickly = (this.small ??= new SmallTexts(this.settings)).frame(json, level, link);
    if (quickly) return [quickly];
    const { depth = 0, expanded = this.expanded } = path.within ?? {};
    const records = { ...path, steps: path.steps.slice(level), within: { link, depth: depth + 1, expanded } };
    return path.frameInside(json, { ...this.settings, records });
  }

  private decode(text: string, within: RecordsPath['within']): Buffer | Issue | undefined {
    const { depth = 0, expanded = this.expanded } = within ?? {};
    if (expanded.bytes > LIMITS.dropBytes) {
      const message = `The JSON inside the drop's texts is over the limit of ${sizeText(LIMITS.dropBytes)}. Ask for it in several files.`;
      return wholeIssue('limit', message);
    }
    const json = jsonInText(text);
    if (!json) return undefined;
    expanded.bytes += Buffer.isBuffer(json) ? json.length : json.code === 'limit' ? LIMITS.recordBytes : 0;
    return depth < DEEPEST
      ? json
      : wholeIssue('limit', `JSON is inside text deeper than the limit of ${DEEPEST} levels.`);
  }
}
