import { FAIL } from '../core/fail.js';
import { copyJson } from '../core/passthrough.js';
import { NO_TEXT_RULES } from '../core/text-rules.js';
import type { Tracker } from '../core/tracker.js';
import { setKey } from '../json/js-values.js';
import { quote, RawObject, type Raw } from '../json/raw.js';
import { isAccounted, type Field, type Visit } from './field.js';
import type { PathTree } from './path-tree.js';

export type UnknownPolicy = 'drop' | 'keep' | 'reject';

/** Gives a function that counts, keeps or rejects the keys that no field reads, and tells whether all is well. */
export function unknownHandler(
  policy: UnknownPolicy,
  fields: readonly Field[],
  tree: PathTree,
): (visit: Visit, clean: Record<string, unknown>, tracker: Tracker) => boolean {
  function report(keys: string[], tracker: Tracker): void {
    const { path } = tracker;
    for (const key of keys) path.push(key);
    if (policy !== 'reject') tracker.counters.unknownField(path);
    else
      tracker.fail(
        'unknown_field',
        `The field ${quote(keys.at(-1)!)} is not declared. Declare it, or change the \`unknown\` option.`,
      );
    for (let i = 0; i < keys.length; i++) path.pop();
  }

  function keep(members: [string, Raw][], clean: Record<string, unknown>, tracker: Tracker): void {
    for (const [key] of members) {
      if (!fields.some(({ name }) => name === key)) continue;
      tracker.failAt(
        key,
        'duplicate_key',
        `The undeclared key ${quote(key)} cannot be kept, since a declared field has that name.`,
      );
    }
    const copy = copyJson(RawObject.of(members), { text: NO_TEXT_RULES }, tracker);
    if (copy !== FAIL) for (const [key, value] of Object.entries(copy!)) setKey(clean, key, value);
  }

  return ({ object, found, unmatched, borrowers }, clean, tracker) => {
    const before = tracker.issues.length;
    let kept: [string, Raw][] | undefined;
    for (let n = 0; unmatched && n < unmatched.length; n++) {
      const i = unmatched[n]!;
      const key = object.keys[i]!;
      if (isAccounted(object, key, tracker) || borrowers?.some((node) => node.claims(key))) continue;
      if (policy === 'keep') (kept ??= []).push([key, object.values[i]!]);
      else report([key], tracker);
    }
    if (kept) keep(kept, clean, tracker);
    if (tree.hasBranches)
      tree.forEachNestedUnknown(
        found,
        (keys) => tracker.rules.isMarkup?.(keys.at(-1)!) || report(keys, tracker),
      );
    return tracker.issues.length === before;
  };
}
