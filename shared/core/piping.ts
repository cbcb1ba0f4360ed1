import { toRaw, type Json } from '../json/js-values.js';
import { TEXT_RULE_BITS } from './apply-text-rules.js';
import { failed } from './fail.js';
import { convert, redacts, type Node } from './node.js';
import type { Tracker } from './tracker.js';

/** The parts of a node that hands the clean value of `first` to `next`, as its raw value. */
export function piping(first: Node, next: Node): Partial<Node> {
  function through(start: () => unknown, tracker: Tracker): unknown {
    const { textRulesUsed, textRulesSpent, concealing } = tracker;
    tracker.textRulesUsed = 0;
    tracker.concealing ||= redacts(next);
    // The feed escapes what is published, and the next converter must still be able to read this.
    tracker.textRulesSpent |= TEXT_RULE_BITS.escapeHtml;
    let value = tracker.asObjects(start);
    tracker.concealing = concealing;
    // Escaping or decoding text a second time would change it.
    tracker.textRulesSpent = textRulesSpent | tracker.textRulesUsed;
    if (!failed(value) && value !== undefined) value = convert(next, toRaw(value as Json), tracker);
    tracker.textRulesUsed |= textRulesUsed;
    tracker.textRulesSpent = textRulesSpent;
    return value;
  }

  const { absent } = first;
  return {
    convert: (raw, tracker) => through(() => first.convert(raw, tracker), tracker),
    absent: absent && ((tracker, found) => through(() => absent(tracker, found), tracker)),
    schema: next.schema,
    children: () => [first, next],
    omits: () => first.omits() || next.omits(),
    verbatim: undefined,
    leadingWith: undefined,
    given: undefined,
    needs: {},
  };
}
