import { setKey } from '../json/plain.js';
import { quote, RawObject, type Raw } from '../json/raw.js';
import { isAccounted, type Visit } from './fields.js';
import { FAIL } from './node.js';
import { copyJson } from './passthrough.js';
import type { PathTree } from './path-tree.js';
import type { Run } from './run.js';
import { NO_TEXT_RULES } from './text-rules.js';

/** Gives a function that counts, keeps or rejects the keys that no field reads, and tells whether all is well. */
export function unknownHandler(
  policy: 'drop' | 'keep' | 'reject',
  declared: object,
  tree: PathTree,
): (visit: Visit, clean: Record<string, unknown>, run: Run) => boolean {
  function report(keys: string[], run: Run): void {
    const { path } = run;
    for (const key of keys) path.push(key);
    if (policy !== 'reject') run.counters.unknownField(path);
    else
      run.fail(
        'unknown_field',
        `The field ${quote(keys.at(-1)!)} is not declared. Declare it, or change the \`unknown\` option.`,
      );
    for (let i = 0; i < keys.length; i++) path.pop();
  }

  function keep(members: [string, Raw][], clean: Record<string, unknown>, run: Run): void {
    for (const [key] of members) {
      if (!Object.hasOwn(declared, key)) continue;
      run.failAt(
        key,
        'duplicate_key',
        `The undeclared key ${quote(key)} cannot be kept, since a declared field has that name.`,
      );
    }
    const copy = copyJson(RawObject.of(members), { text: NO_TEXT_RULES }, run);
    if (copy !== FAIL) for (const [key, value] of Object.entries(copy!)) setKey(clean, key, value);
  }

  return ({ object, found, unmatched, borrowers }, clean, run) => {
    const before = run.issues.length;
    let kept: [string, Raw][] | undefined;
    for (let n = 0; unmatched && n < unmatched.length; n++) {
      const i = unmatched[n]!;
      const key = object.keys[i]!;
      if (isAccounted(object, key, run) || borrowers?.some((node) => node.claims(key))) continue;
      if (policy === 'keep') (kept ??= []).push([key, object.values[i]!]);
      else report([key], run);
    }
    if (kept) keep(kept, clean, run);
    if (tree.hasBranches)
      tree.forEachNestedUnknown(found, (keys) => run.rules.isMarkup?.(keys.at(-1)!) || report(keys, run));
    return run.issues.length === before;
  };
}
