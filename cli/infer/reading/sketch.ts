import { parseText } from '../../../shared/json/parser.js';
import { RawObject, type Raw } from '../../../shared/json/raw.js';
import { JSON5, ParseFailure } from '../../../shared/json/syntax.js';

const TOKEN =
  /"[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'|[[\]{},:]|[^\s[\]{},:"'(]+(?:\([^()]*\))?|\S/gs;
const DEEPEST = 64;

/**
 * The outline of a value that is damaged or cut off, as far as its brackets and commas make sense. What
 * cannot be read is null. It serves only to find the records, and nothing is inferred from its values.
 */
export function sketch(text: string): Raw | undefined {
  const tokens = text.slice(Math.max(0, text.search(/[[{]/))).matchAll(TOKEN);
  let lost = false;
  const next = (): string | undefined => (lost ? undefined : tokens.next().value?.[0]);

  function scalar(token: string): Raw {
    const parsed = parseText(token, JSON5);
    return parsed instanceof ParseFailure ? null : parsed;
  }

  function value(first: string | undefined, depth: number): Raw | undefined {
    if (first === undefined || depth > DEEPEST || /^[\]},:]/.test(first)) return undefined;
    if (first !== '[' && first !== '{') return scalar(first);
    const closer = first === '[' ? ']' : '}';
    const keys: string[] = [];
    const values: Raw[] = [];
    for (let token = next(); token !== closer && !lost;) {
      const key = first === '{' && token !== undefined ? String(scalar(token) ?? token) : '';
      const member =
        first === '[' ? value(token, depth + 1) : next() === ':' ? value(next(), depth + 1) : undefined;
      // An item that broke off would look unlike the others.
      if (member !== undefined && !(lost && first === '[' && values.length > 0)) {
        keys.push(key);
        values.push(member);
      }
      token = member === undefined ? undefined : next();
      if (token === ',') token = next();
      else if (token !== closer) lost = true;
    }
    return first === '[' ? values : new RawObject(keys, values);
  }

  const first = next();
  return first === '[' || first === '{' ? value(first, 0) : undefined;
}
