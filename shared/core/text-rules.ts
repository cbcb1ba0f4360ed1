import { mapOf, refuse, rules, type Rule } from '../option-checks.js';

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

/** @internal Just the text rules among some options. */
export function textRulesOf(where: string, { urlDecode, replace, trim, escapeHtml }: TextRules): TextRules {
  if (replace && Object.hasOwn(replace, ''))
    refuse(where, '"replace" cannot replace empty text. Remove that key.');
  return [urlDecode, replace, trim, escapeHtml].some((rule) => rule !== undefined)
    ? { urlDecode, replace, trim, escapeHtml }
    : NO_TEXT_RULES;
}
