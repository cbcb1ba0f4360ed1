import { parseText } from '../json/parser.js';
import { isNumbered, RawObject, type Raw } from '../json/raw.js';
import { ParseFailure } from '../json/syntax.js';
import type { Fail } from './fail.js';
import type { Tracker } from './tracker.js';

const OPENING = /^[[{][[{\s]*/;
const WORD = 'true|false|null|NaN|Infinity|undefined|True|False|None|nan|inf';
/** What follows the opening brackets, where they are never closed. */
const CUT_SHORT = new RegExp(
  `^(?:$|u?'|[\\]}]|[A-Z]\\w*\\(|(?:[-+.\\d][\\w.+-]*|${WORD}|t|tru?|f|fa|fals?|n|nul?)\\s*(?:[,\\]}]|$))`,
);
/** The same, where the text ends by closing them. */
const MISWRITTEN = new RegExp(`^(?:u?'|[A-Z]\\w*\\(['"\\d]|[-+.\\d][\\w.+-]*\\s*,|(?:${WORD})\\s*[,\\]])`);

/**
 * The object or array written inside some text, or else the text. Text that only starts with one of
 * the brackets, like `[urgent] call`, is text; text that starts like JSON and is none is an issue.
 * `isWanted` can leave JSON of some shape as text too.
 */
export function embedded(
  text: string,
  openers: '{' | '[' | '[{',
  tracker: Tracker,
  isWanted?: (parsed: Raw) => boolean,
): Raw | Fail {
  const trimmed = text.trimStart();
  if (trimmed === '' || !openers.includes(trimmed[0]!)) return text;
  const parsed = parseText(trimmed, tracker.rules.syntax);
  if (parsed instanceof ParseFailure) {
    if (parsed.code !== 'limit' && !startsLikeJson(trimmed)) return text;
    const shown = tracker.conceals(text) ? '' : ` ${tracker.describe(text)}`;
    return tracker.fail(parsed.code, `The JSON inside the text${shown} is malformed. ${parsed.message}`);
  }
  if (isWanted && !isWanted(parsed)) return text;
  tracker.coerced('embedded_json');
  return undoDialects(parsed, text, tracker);
}

/** The same where a list is declared: an array, or an object with numbered keys. */
export function embeddedList(text: string, tracker: Tracker): Raw | Fail {
  if (!text.includes('{') || !/^\s*\{\s*["']?\d+["']?\s*:/.test(text)) return embedded(text, '[', tracker);
  return embedded(text, '{', tracker, isNumbered);
}

function startsLikeJson(text: string): boolean {
  const opening = OPENING.exec(text)![0];
  const start = text.slice(opening.length, opening.length + 200);
  if (start.startsWith('"')) return true;
  const hasKey = opening.trimEnd().endsWith('{') && /^[\w$]+\s*:/.test(start);
  if (isLeftOpen(text)) return hasKey || CUT_SHORT.test(start);
  return /[\]}]$/.test(text.trimEnd()) && (hasKey || MISWRITTEN.test(start));
}

function isLeftOpen(text: string): boolean {
  let depth = 0;
  for (const [token] of text.matchAll(/[[\]{}]|(?<=[[{,:] ?u?)(?:'[^']*'|"[^"]*")/g)) {
    if (token.length === 1 && (depth += '[{'.includes(token) ? 1 : -1) === 0) return false;
  }
  return true;
}

/** A dialect that gives every value a type has said that its text is text, so what looks typed in there is data. */
function undoDialects(parsed: Raw, text: string, tracker: Tracker): Raw {
  const { rewrite, isTyped, rewriteData } = tracker.rules;
  if (!rewrite) return parsed;
  if (!isTyped) return rewrite(parsed);
  const dataTexts = (tracker.dataTexts ??= isTyped(tracker.record) ? 'all' : new Set());
  if (dataTexts === 'all') return rewriteData!(parsed);
  const isData = dataTexts.has(text);
  if (isData || isTyped(parsed)) collectTexts(parsed, dataTexts);
  return isData ? rewriteData!(parsed) : rewrite(parsed);
}

function collectTexts(raw: Raw, texts: Set<string>): void {
  if (typeof raw === 'string' && /^\s*[[{]/.test(raw)) texts.add(raw);
  for (const member of raw instanceof RawObject ? raw.values : Array.isArray(raw) ? raw : [])
    collectTexts(member, texts);
}
