import type { FeedRules } from '../../../shared/core/tracker.js';
import { parseText } from '../../../shared/json/parser.js';
import type { Raw } from '../../../shared/json/raw.js';
import { ParseFailure } from '../../../shared/json/syntax.js';
import { jsonInText } from '../../../shared/reader/records/json-in-text.js';

export type TextReading = Pick<FeedRules, 'syntax' | 'rewrite'>;

export function startsLikeJson(text: string): boolean {
  return /^\s*[[{]/.test(text);
}

/** The object or list that some text holds: plainly, in base64, or in base64 of gzip. */
export function valueInText(text: string, { syntax, rewrite }: TextReading): Raw | undefined {
  const decoded = startsLikeJson(text) ? text : jsonInText(text);
  const json = Buffer.isBuffer(decoded) ? decoded.toString() : decoded;
  if (typeof json !== 'string' || !startsLikeJson(json)) return undefined;
  const value = parseText(json, syntax);
  return value instanceof ParseFailure ? undefined : rewrite ? rewrite(value) : value;
}
