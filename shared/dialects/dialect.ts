import type { FeedRules } from '../core/tracker.js';
import { RawObject, type Raw } from '../json/raw.js';
import type { Syntax } from '../json/syntax.js';

/** How some kind of software writes JSON. */
export type Dialect = Pick<
  FeedRules,
  'rewrite' | 'isTyped' | 'rewriteData' | 'isNull' | 'unbox' | 'isContent' | 'tagName' | 'isMarkup'
> & {
  holes?: boolean;
  calls?: Syntax['calls'];
};

export type Rewrite = (raw: Raw) => Raw;

/** Gives a function that replaces objects at every depth, innermost first. `replace` gives undefined to keep one. */
export function rewriter(replace: (object: RawObject) => Raw | undefined): Rewrite {
  return function rewrite(raw): Raw {
    if (Array.isArray(raw)) return raw.map(rewrite);
    if (!(raw instanceof RawObject)) return raw;
    const object = new RawObject(raw.keys, raw.values.map(rewrite));
    const replacement = replace(object);
    return replacement === undefined ? object : replacement;
  };
}

/** A dialect that wraps each value in an object whose one key is its type. `unwrap` gives undefined for any other. */
export function typedValues(
  unwrap: (type: string, inner: Raw, rewrite: Rewrite) => Raw | undefined,
): Dialect {
  const plain = (raw: Raw): Raw | undefined =>
    raw instanceof RawObject && raw.keys.length === 1
      ? unwrap(raw.keys[0]!, raw.values[0]!, rewrite)
      : undefined;

  function value(raw: Raw): Raw {
    const unwrapped = plain(raw);
    return unwrapped === undefined ? rewrite(raw) : unwrapped;
  }

  /** The keys of a record or map are names, even if one is spelt like a type, so this works from the outside in. */
  function rewrite(raw: Raw): Raw {
    if (Array.isArray(raw)) return raw.map(value);
    return raw instanceof RawObject ? new RawObject(raw.keys, raw.values.map(value)) : raw;
  }

  function isTyped(raw: Raw): boolean {
    const members = raw instanceof RawObject ? raw.values : Array.isArray(raw) ? raw : [];
    return members.some((member) => plain(member) !== undefined || isTyped(member));
  }

  return { rewrite, isTyped };
}
