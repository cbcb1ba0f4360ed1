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
}

export const JSON5: Syntax = { strict: false, depth: LIMITS.depth, holes: false, calls: new Map() };
export const STRICT: Syntax = { ...JSON5, strict: true };

/** Why text is not a value. Not an `Error`: bad data is common, and stack traces are slow. */
export class ParseFailure {
  constructor(
    readonly code: 'syntax' | 'encoding' | 'limit',
    readonly message: string,
    /** In bytes from the start of the text. */
    readonly at: number,
  ) {}
}

export const STRICT_HINT = "That is JSON5, which the feed's `syntax: 'strict'` forbids.";
