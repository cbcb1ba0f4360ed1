import { setKey, type Json } from '../json/plain.js';
import { describe, quote, RawObject, sameRaw, type Raw } from '../json/raw.js';
import { LIMITS } from '../limits.js';
import { MapKey } from './counters.js';
import { FAIL, type Fail } from './node.js';
import type { Run } from './run.js';
import { applyTextRules, type TextRules } from './text-rules.js';

/** How to copy a value of any shape. */
export interface CopyRules {
  text: TextRules;
  /** The key's new name, or undefined to drop it. `depth` is 0 for the keys of the value itself. */
  key?: (key: string, depth: number) => string | undefined;
}

/** Copies any value into plain JSON, following references. `within` holds the containers on the way to it. */
export function copyJson(raw: Raw, rules: CopyRules, run: Run, within: Raw[] = []): Json | Fail {
  if (typeof raw === 'string') return applyTextRules(raw, rules.text, run);
  if (typeof raw === 'number' && !Number.isFinite(raw))
    return run.unexpected('value', 'a value that JSON can carry', raw);
  if (!Array.isArray(raw) && !(raw instanceof RawObject)) return raw;
  const { references } = run.around;
  if (references) {
    if (within.includes(raw))
      return run.fail(
        'reference',
        'The references here form a cycle. Declare the fields that you need with c.object(), which stops there.',
      );
    if (within.length === 0) run.checkRoom(references.expandedSize(raw));
  }
  if (run.path.length > 2 * LIMITS.depth)
    return run.fail('limit', `The references here nest deeper than the limit of ${LIMITS.depth} levels.`);
  within.push(raw);
  const copy = Array.isArray(raw) ? copyList(raw, rules, run, within) : copyObject(raw, rules, run, within);
  within.pop();
  return copy;
}

function copyMember(
  step: number | string,
  written: Raw,
  rules: CopyRules,
  run: Run,
  within: Raw[],
): Json | Fail {
  run.path.push(typeof step === 'string' ? new MapKey(step) : step);
  const raw = run.follow(written);
  const copy = raw === FAIL ? FAIL : copyJson(raw, rules, run, within);
  run.path.pop();
  return copy;
}

function copyList(items: Raw[], rules: CopyRules, run: Run, within: Raw[]): Json[] | Fail {
  const copies = items.map((item, i) => copyMember(i, item, rules, run, within));
  return copies.includes(FAIL) ? FAIL : (copies as Json[]);
}

function copyObject({ keys, values }: RawObject, rules: CopyRules, run: Run, within: Raw[]): Json | Fail {
  const copy: Record<string, Json> = {};
  const depth = rules.key ? within.filter((container) => container instanceof RawObject).length - 1 : 0;
  let firstAt: Map<string | undefined, number> | undefined;
  let failed = false;
  const names = rules.key ? keys.map((key) => rules.key!(key, depth)) : keys;
  for (const [i, name] of names.entries()) {
    if (name === undefined) continue;
    let value: Json | Fail;
    if (Object.hasOwn(copy, name)) {
      firstAt ??= new Map(names.map((one, at): [string | undefined, number] => [one, at]).reverse());
      const first = firstAt.get(name)!;
      if (keys[first] === keys[i] && sameRaw(values[first]!, values[i]!)) continue;
      value =
        keys[first] === keys[i]
          ? repeatedKey(name, values[first]!, values[i]!, run)
          : run.fail(
              'duplicate_key',
              `The keys ${quote(keys[first]!)} and ${quote(keys[i]!)} would both become ${quote(name)}.`,
            );
    } else {
      value = copyMember(name, values[i]!, rules, run, within);
    }
    if (value === FAIL) failed = true;
    else setKey(copy, name, value);
  }
  return failed ? FAIL : copy;
}

function repeatedKey(key: string, first: Raw, second: Raw, run: Run): Fail {
  const message = `The key ${quote(key)} is repeated with different values: ${describe(first)} and ${describe(second)}.`;
  return run.failAt(new MapKey(key), 'duplicate_key', message);
}
