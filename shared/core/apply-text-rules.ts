import type { Fail } from './fail.js';
import { NO_TEXT_RULES, type TextRules } from './text-rules.js';
import type { Tracker } from './tracker.js';

const HTML: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };
export const TEXT_RULE_BITS = { urlDecode: 1, replace: 2, trim: 4, escapeHtml: 8 };

/** Applies a converter's own rules, and the feed's where it has none. */
export function applyTextRules(original: string, own: TextRules, tracker: Tracker): string | Fail {
  if (own === NO_TEXT_RULES && tracker.rules.text === NO_TEXT_RULES) return original;
  let text = original;
  if (ruleFor('urlDecode', own, tracker)) {
    try {
      text = decodeURIComponent(text);
    } catch {
      const hint = 'Each % must start a valid UTF-8 escape.';
      return tracker.unexpected('value', 'URL-encoded text', original, hint);
    }
  }
  for (const [from, to] of Object.entries(ruleFor('replace', own, tracker) ?? {}))
    text = text.replaceAll(from, () => to);
  if (ruleFor('trim', own, tracker)) text = text.trim();
  if (ruleFor('escapeHtml', own, tracker)) text = text.replace(/[&<>"']/g, (character) => HTML[character]!);
  if (text !== original) tracker.coerced('respelled');
  return text;
}

/** A rule of the feed is not applied again after a `.pipe()`. */
function ruleFor<K extends keyof TextRules>(name: K, own: TextRules, tracker: Tracker): TextRules[K] {
  const rule =
    own[name] ?? (tracker.textRulesSpent & TEXT_RULE_BITS[name] ? undefined : tracker.rules.text[name]);
  if (rule) tracker.textRulesUsed |= TEXT_RULE_BITS[name];
  return rule;
}
