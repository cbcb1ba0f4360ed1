import type { Reject } from '../../shared/engine/reject.js';
import { looseKey } from '../../shared/fields/key-index.js';
import type { Issue } from '../../shared/issue.js';
import { parseText } from '../../shared/json/parser.js';
import { describe } from '../../shared/json/raw.js';
import { JSON5, ParseFailure } from '../../shared/json/syntax.js';
import { parsePath } from '../../shared/path.js';

export interface Span {
  from: number;
  to: number;
}

interface Value extends Span {
  /** The keys and positions on the way to it. */
  steps: string[];
}

const TOKEN = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\/\/.*|\/\*[^]*?\*\/|[[\]{}:,]|[^[\]{}:,\s"']+/g;
const DEEPEST = 32;

/**
 * Where in a reject's text an issue's value stands. An issue's path is in clean names, which need not
 * be the raw ones, so this goes by the path, then by the value that the message names. Where neither
 * tells, it marks nothing.
 */
export function findBadValue(reject: Reject, { path, message }: Issue): Span | undefined {
  const [, line, column] = /^At line (\d+), column (\d+):/.exec(message) ?? [];
  if (line) return tokenAt(reject, Number(line), Number(column));
  const steps = parsePath(path)?.map((step) => (step.kind === 'key' ? looseKey(step.key) : ''));
  if (!steps?.length || message.includes('found nothing')) return undefined;

  const values = valuesIn(reject.raw);
  const named = values.filter((value) => isNamed(reject.raw.slice(value.from, value.to), message));
  // A bare item stands for a list of one, and the other way round.
  const route = (keys: string[]): string => JSON.stringify(keys.filter((key) => key !== '0'));
  const outermost = (some: Value[]): Value[] =>
    some.filter((one) => one.steps.length === some[0]!.steps.length);
  const onPath = (some: Value[]): Value[] =>
    outermost(some.filter((one) => route(one.steps) === route(steps)));
  const underKey = named.filter((one) => one.steps.at(-1) === steps.at(-1));
  return [onPath(named), underKey, named, named.length > 0 ? [] : onPath(values)].find(
    (some) => some.length === 1,
  )?.[0];
}

function isNamed(text: string, message: string): boolean {
  const value = parseText(text, JSON5);
  const name = value instanceof ParseFailure ? text : describe(value);
  return [`found ${name}. `, `found ${name}, `, `found ${name}: `].some((found) =>
    `${message} `.includes(found),
  );
}

function tokenAt(reject: Reject, line: number, column: number): Span | undefined {
  const lines = reject.raw.split(/(?<=\n|\r(?!\n))/);
  const before = lines.slice(0, line - reject.line).join('').length;
  const characters = [...(lines[line - reject.line] ?? '')];
  const skipped = column - (line === reject.line ? reject.column : 1);
  if (skipped < 0 || skipped >= characters.length) return undefined;
  const from = before + characters.slice(0, skipped).join('').length;
  return { from, to: from + /^(?:\\?[\p{L}\p{N}_.]+|[^])/u.exec(reject.raw.slice(from))![0].length };
}

/** The values of some text that is more or less JSON, outer ones first. */
function valuesIn(text: string): Value[] {
  const values: Value[] = [];
  const open: { value: Value; isList: boolean; key: string | undefined; position: number }[] = [];
  for (const { 0: token, index: from } of text.matchAll(TOKEN)) {
    const parent = open.at(-1);
    if (token === ':' || /^\/[/*]/.test(token)) continue;
    if (token === ',') {
      if (parent) Object.assign(parent, { key: undefined, position: parent.position + 1 });
    } else if (token === '}' || token === ']') {
      if (parent) open.pop()!.value.to = from + 1;
    } else if (parent && !parent.isList && parent.key === undefined) {
      const key = parseText(token, JSON5);
      parent.key = looseKey(typeof key === 'string' ? key : token);
    } else {
      if (open.length > DEEPEST) break;
      const steps = parent ? [...parent.value.steps, parent.key ?? String(parent.position)] : [];
      const value = { steps, from, to: from + token.length };
      values.push(value);
      if (token === '{' || token === '[')
        open.push({ value, isList: token === '[', key: undefined, position: 0 });
    }
  }
  return values;
}
