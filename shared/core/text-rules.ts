import { mapOf, refuse, rules, type Rule } from '../definition.js';
import { FAIL, type Fail } from './node.js';
import type { Run } from './run.js';

/** Changes to text, made in the order listed here. Each is off unless asked for. */
export interface TextRules {
  /** Decodes `%XX` escapes. A broken escape is an issue. */
  urlDecode?: boolean;
  /** Replaces each key, wherever it occurs, with its value. */
  replace?: Readonly<Record<string, string>>;
  /** Removes white space from both ends. */
  trim?: boolean;
  /** Escapes `&`, `<`, `>`, `"` and `'`. */
  escapeHtml?: boolean;
}

/** @internal */
export const TEXT_OPTIONS: Record<keyof TextRules, Rule> = {
  urlDecode: rules.boolean,
  replace: mapOf(rules.anyText),
  trim: rules.boolean,
  escapeHtml: rules.boolean,
};

/** @internal */
export const NO_TEXT_RULES: TextRules = {};

const HTML: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

/** @internal Just the text rules among some options. */
export function textRulesOf(where: string, { urlDecode, replace, trim, escapeHtml }: TextRules): TextRules {
  if (replace && Object.hasOwn(replace, ''))
    refuse(where, '"replace" cannot replace empty text. Remove that key.');
  return [urlDecode, replace, trim, escapeHtml].some((rule) => rule !== undefined)
    ? { urlDecode, replace, trim, escapeHtml }
    : NO_TEXT_RULES;
}

/** @internal Applies a converter's own rules, and the feed's where it has none. */
export function applyTextRules(original: string, own: TextRules, run: Run): string | Fail {
  const feed = run.rules.text;
  if (own === NO_TEXT_RULES && feed === NO_TEXT_RULES) return original;
  let text = original;
  if (own.urlDecode ?? feed.urlDecode) {
    try {
      text = decodeURIComponent(text);
    } catch {
      run.unexpected('value', 'URL-encoded text', original, 'Each % must start a valid UTF-8 escape.');
      return FAIL;
    }
  }
  for (const [from, to] of Object.entries(own.replace ?? feed.replace ?? {}))
    text = text.replaceAll(from, () => to);
  if (own.trim ?? feed.trim) text = text.trim();
  if (own.escapeHtml ?? feed.escapeHtml) text = text.replace(/[&<>"']/g, (character) => HTML[character]!);
  if (text !== original) run.coerced('respelled');
  return text;
}
