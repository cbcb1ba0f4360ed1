import { messageOf } from '../errors.js';
import { notJson, toMemberLists, toPlain, toRaw, type Json } from '../json/js-values.js';
import type { Raw } from '../json/raw.js';
import { isLarge, lazyCopy } from './lazy-copy.js';
import type { Tracker } from './tracker.js';

/** What a function of yours can see beside its value. */
export interface Context {
  /** The raw object that holds the field; null for a whole record. */
  readonly parent: { [key: string]: Json } | null;
  /** The raw envelope, narrowed to the record's own ancestors, with null in place of the records; null where the feed has no `records` path. */
  readonly envelope: Json;
  /** The drop's key, or the file's path under `oneshape run`. */
  readonly dropKey: string;
  /** The key that the last `*` of `records` matched. */
  readonly recordKey: string | null;
  /** The record's place in the drop, from 0. */
  readonly index: number;
  /** Where the record starts, from 1. */
  readonly line: number;
  readonly column: number;
}

/** Most functions never look at the parent or the envelope, so those are copied only on request. */
function contextOf({ parent, around }: Tracker, copy: (raw: Raw) => Json): Context {
  const { index, line, column, key } = around.place;
  return {
    get parent() {
      return parent ? (copy(parent) as Record<string, Json>) : null;
    },
    get envelope() {
      const { value, problem } = around.envelope();
      if (problem) throw new Error(`The envelope cannot be read. ${problem}`);
      return value === undefined ? null : copy(value);
    },
    dropKey: around.dropKey,
    recordKey: key ?? null,
    index,
    line,
    column,
  };
}

const cloners = new WeakMap<object, boolean>();

/** Whether a function calls `structuredClone`, which refuses a lazy copy. */
function clones(code: object): boolean {
  if (!cloners.has(code)) cloners.set(code, String(code).includes('structuredClone'));
  return cloners.get(code)!;
}

const LONGEST_MESSAGE = 1000;

/** @internal Calls a user's function. What it throws, and a result that is not JSON, become issues. */
export function callUserCode<T>(
  code: (value: T, context: Context) => unknown,
  value: T,
  tracker: Tracker,
): unknown {
  let message: string;
  let wasLazy = false;
  const copy = (raw: Raw): Json => {
    if (!isLarge(raw) || clones(code)) return toPlain(raw);
    wasLazy = true;
    return lazyCopy(raw);
  };
  try {
    const result = code(value, contextOf(tracker, copy));
    // Nobody will await it, and a rejection that nobody handles ends the process.
    if (result instanceof Promise) result.catch(() => {});
    const clean = tracker.onlyWritten ? toMemberLists(result) : result;
    const fault = notJson(clean);
    // A lazy copy must not end up in a record.
    if (!fault) return wasLazy && !tracker.onlyWritten ? toPlain(toRaw(result as Json)) : clean;
    message = `A function in the feed must return JSON, but its result is or holds ${fault}.`;
  } catch (error) {
    message = messageOf(error).slice(0, LONGEST_MESSAGE);
  }
  return tracker.fail('custom', message);
}
