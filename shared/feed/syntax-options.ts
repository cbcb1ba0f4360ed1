import { combine, DIALECTS } from '../dialects/index.js';
import type { Dialect } from '../dialects/dialect.js';
import { JSON5, type Syntax } from '../json/syntax.js';
import { listOf, oneOf, refuse, type Rule } from '../option-checks.js';

const TOLERANCES = ['backslashes', 'line-breaks', 'leading-zeros', 'line-prefix'] as const;

/** The options of a feed that say how its text is written. */
export interface SyntaxOptions {
  /** `strict` is RFC 8259. By default, JSON5, less its escapes that would lose a backslash; `json5` takes those too. */
  syntax?: 'json5' | 'strict';
  /** The kinds of software whose habits to undo. */
  dialects?: readonly ('xml' | 'mongo' | 'dotnet' | 'dynamodb' | 'javascript' | 'python' | 'firestore')[];
  /** The ways in which the writer breaks JSON. */
  tolerate?: readonly (typeof TOLERANCES)[number][];
}

/** @internal */
export const SYNTAX_OPTIONS: Record<keyof SyntaxOptions, Rule> = {
  syntax: oneOf('json5', 'strict'),
  dialects: listOf(oneOf(...Object.keys(DIALECTS))),
  tolerate: listOf(oneOf(...TOLERANCES)),
};

/** @internal What the parser accepts, and what the converters then undo. */
export function syntaxOf(
  where: string,
  { syntax: name, dialects = [], tolerate = [] }: SyntaxOptions,
): { syntax: Syntax; dialect: Dialect } {
  const { holes = false, calls = JSON5.calls, ...dialect } = combine(dialects.map((one) => DIALECTS[one]));
  const strict = name === 'strict';
  const language = dialects.find((one) => one === 'javascript' || one === 'python');
  if (strict && language)
    refuse(where, `the ${language} dialect is not strict JSON. Remove it, or "syntax".`);
  const syntax: Syntax = {
    ...JSON5,
    strict,
    holes,
    calls,
    escapes: tolerate.includes('backslashes') ? 'as-written' : name === 'json5' ? 'json5' : 'unambiguous',
    lineBreaks: tolerate.includes('line-breaks'),
    leadingZeros: tolerate.includes('leading-zeros'),
    linePrefix: tolerate.includes('line-prefix'),
    scripts: dialects.includes('javascript'),
    python: dialects.includes('python'),
  };
  return { syntax, dialect };
}
