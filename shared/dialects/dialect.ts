import type { FeedRules } from '../core/tracker.js';
import { RawObject, type Raw } from '../json/raw.js';
import type { Syntax } from '../json/syntax.js';

/** How some kind of software writes JSON. */
export type Dialect = Pick<FeedRules, 'rewrite' | 'isNull' | 'unbox' | 'tagName' | 'isMarkup'> & {
  holes?: boolean;
  calls?: Syntax['calls'];
};

/** Gives a function that replaces objects at every depth, innermost first. `replace` gives undefined to keep one. */
export function rewriter(replace: (object: RawObject) => Raw | undefined): (raw: Raw) => Raw {
  return function rewrite(raw): Raw {
    if (Array.isArray(raw)) return raw.map(rewrite);
    if (!(raw instanceof RawObject)) return raw;
    const object = new RawObject(raw.keys, raw.values.map(rewrite));
    const replacement = replace(object);
    return replacement === undefined ? object : replacement;
  };
}
