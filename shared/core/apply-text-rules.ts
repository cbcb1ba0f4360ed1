import { FAIL, type Fail } from './fail.js';
import { NO_TEXT_RULES, type TextRules } from './text-rules.js';
import type { Tracker } from './tracker.js';

const HTML: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

/** Applies a converter's own rules, and the feed's where it has none. */
export function applyTextRules(original: string, own: TextRules, tracker: Tracker): string | Fail {
  const feed = tracker.rules.text;
  if (own === NO_TEXT_RULES && feed === NO_TEXT_RULES) return original;
  let text = original;
  if (own.urlDecode ?? feed.urlDecode) {
    try {
      text = decodeURIComponent(text);
    } catch {
      tracker.unexpected('value', 'URL-encoded text', original, 'Each % must start a valid UTF-8 escape.');
      return FAIL;
    }
  }
  for (const [from, to] of Object.entries(own.replace ?? feed.replace ?? {}))
    text = text.replaceAll(from, () => to);
  if (own.trim ?? feed.trim) text = text.trim();
  if (own.escapeHtml ?? feed.escapeHtml) text = text.replace(/[&<>"']/g, (character) => HTML[character]!);
  if (text !== original) tracker.coerced('respelled');
  return text;
}
