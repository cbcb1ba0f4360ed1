// Text that writers put around their JSON. All of it is matched as latin1.
import type { Syntax } from '../../json/syntax.js';

export const SEMICOLON = 0x3b;
export const LONGEST_SCRIPT_START = 256;

const WORD = String.raw`[A-Za-z_$][\w$]*`;
const NAME = String.raw`${WORD}(?:\.${WORD}|\[(?:\d+|"[^"\\\n\r]*"|'[^'\\\n\r]*')\])*`;
const ASSIGNMENT = String.raw`(?:export +)?(?:(?:var|let|const) +)?${NAME}[ \t]*=(?![=>])|export +default\b`;
/** Servers often test for the function first: `typeof name === 'function' && name(…)`. */
const CALL = String.raw`(?:(?:typeof +${NAME} *===? *["']function["']|${NAME}) *&& *)?(${NAME})[ \t]*\(`;
const SCRIPT_START = new RegExp(`^(?:${ASSIGNMENT}|${CALL})`);

/** The `name =` or `name(` that some text starts with. A call that spells a value, such as `Date(0)`, is none. */
export function scriptStart(text: string, syntax: Syntax): string | undefined {
  const [start, called = ''] = SCRIPT_START.exec(text) ?? [];
  return syntax.calls.has(called) ? undefined : start;
}

/** The length of a first line of `)]}'`, by which a server keeps its reply from being run as a script, or 0. */
export function guardLength(head: string): number {
  return /^(?:\xef\xbb\xbf)?\)\]\}',?[ \t]*(?=[\r\n]|$)/.exec(head)?.[0].length ?? 0;
}

/** Names the option that would pass over what stands before the JSON on some text's first line, if one would. */
export function wrapperHint(text: string, syntax: Syntax): string | undefined {
  const start = text.replace(/^(?:\xef\xbb\xbf)?\s*(?:\/\*\*\/\s*)?/, '');
  const script = scriptStart(start.slice(0, LONGEST_SCRIPT_START), syntax);
  if (script && /^\s*[{[]/.test(start.slice(script.length)))
    return syntax.scripts
      ? undefined
      : "If the data is wrapped in a script, give the feed `dialects: ['javascript']`.";
  const [, prefix] = /^([^{\r\n]+)\{ *["'}\w]/.exec(start) ?? [];
  // A record that lost its start has a key or a list's bracket there.
  return prefix && !syntax.linePrefix && !/(?:["'] *:|[[(,]) *$/.test(prefix)
    ? "If text stands before each line's record, give the feed `tolerate: ['line-prefix']`."
    : undefined;
}
