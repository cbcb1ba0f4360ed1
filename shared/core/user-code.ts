import { messageOf } from '../errors.js';
import { notJson, toPlain, type Json } from '../json/js-values.js';
import type { Tracker } from './tracker.js';

/** What a function of yours can see beside its value. */
export interface Context {
  /** The raw object that holds the field; null for a whole record. */
  readonly parent: { [key: string]: Json } | null;
  /** The raw envelope, with null in place of its records; null where the feed has no `records` path. */
  readonly envelope: Json;
  /** The drop's key, or the file's path under `oneshape run`. */
  readonly dropKey: string;
  /** The record's key, where `records` ends in `*`. */
  readonly recordKey: string | null;
  /** The record's place in the drop, from 0. */
  readonly index: number;
  /** Where the record starts, from 1. */
  readonly line: number;
  readonly column: number;
}

/** Most functions never look at the parent or the envelope, so those are copied only on request. */
function contextOf({ parent, around }: Tracker): Context {
  const { index, line, column, key } = around.place;
  return {
    get parent() {
      return parent ? (toPlain(parent) as Record<string, Json>) : null;
    },
    get envelope() {
      const { value, problem } = around.envelope();
      if (problem) throw new Error(`The envelope cannot be read. ${problem}`);
      return value === undefined ? null : toPlain(value);
    },
    dropKey: around.dropKey,
    recordKey: key ?? null,
    index,
    line,
    column,
  };
}

const LONGEST_MESSAGE = 1000;

/** @internal Calls a user's function. What it throws, and a result that is not JSON, become issues. */
export function callUserCode<T>(
  code: (value: T, context: Context) => unknown,
  value: T,
  tracker: Tracker,
): unknown {
  let message: string;
  try {
    const result = code(value, contextOf(tracker));
    // Nobody will await it, and a rejection that nobody handles ends the process.
    if (result instanceof Promise) result.catch(() => {});
    const fault = notJson(result);
    if (!fault) return result;
    message = `A function in the feed must return JSON, but its result is or holds ${fault}.`;
  } catch (error) {
    message = messageOf(error).slice(0, LONGEST_MESSAGE);
  }
  return tracker.fail('custom', message);
}
