import { LIMITS } from '../limits.js';
import type { Raw } from './raw.js';

/** What the parser accepts. */
export interface Syntax {
  /** RFC 8259 rather than JSON5. */
  readonly strict: boolean;
  /** The deepest nesting. */
  readonly depth: number;
  /** JavaScript's array holes and `undefined`, both read as null, and its numbers as keys. */
  readonly holes: boolean;
  /** Spellings such as `ObjectId("…")`: the value for some arguments, or undefined. Nothing is evaluated. */
  readonly calls: ReadonlyMap<string, (args: Raw[]) => Raw | undefined>;
  /**
   * What a backslash does outside strict JSON. `unambiguous`: only the escapes that nobody writes by
   * accident. `json5`: all of JSON5's. `as-written`: it stands for itself, unless before a quote.
   */
  readonly escapes: 'unambiguous' | 'json5' | 'as-written';
  /** Text may hold real line breaks. */
  readonly lineBreaks: boolean;
  /** Digits with a leading zero are text. */
  readonly leadingZeros: boolean;
  /** A line's record starts at its first `{`. */
  readonly linePrefix: boolean;
  /** A top-level value may stand in `name = VALUE;` or `name(VALUE);`. */
  readonly scripts: boolean;
  /** Python's literals: its words, tuples, string prefixes, escapes and numbers as keys. */
  readonly python: boolean;
}

export const JSON5: Syntax = {
  strict: false,
  depth: LIMITS.depth,
  holes: false,
  calls: new Map(),
  escapes: 'unambiguous',
  lineBreaks: false,
  leadingZeros: false,
  linePrefix: false,
  scripts: false,
  python: false,
};
export const STRICT: Syntax = { ...JSON5, strict: true };

/** Why text is not a value. Not an `Error`: bad data is common, and stack traces are slow. */
export class ParseFailure {
  constructor(
    readonly code: 'syntax' | 'encoding' | 'limit' | 'ambiguous',
    readonly message: string,
    /** In bytes from the start of the text. */
    readonly at: number,
  ) {}
}

export const STRICT_HINT = "That is JSON5, which the feed's `syntax: 'strict'` forbids.";
