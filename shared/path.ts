import { parseText } from './json/parser.js';
import { quote } from './json/raw.js';
import { JSON5, type Syntax } from './json/syntax.js';

/** A step to one value: a key or position, or the member whose `where` field `equals` some text. */
export type FieldStep = { kind: 'key'; key: string } | { kind: 'match'; where: string; equals: string };

/** One step into a value. It may also lead to each member of an object (`*`), or to a list's items (`[*]`). */
export type Step = FieldStep | { kind: 'each' } | { kind: 'items' };

const STEP = /\.?\[("(?:[^"\\]|\\.)*")\]|\[(\d+)\]|\[([^\]=]+)=([^\]]*)\]|\.([^.[]+)|\[\*\]/y;
/** A path is written by a programmer, who means its escapes. */
const QUOTED_KEY: Syntax = { ...JSON5, escapes: 'json5' };

/** Reads `a.b`, `a[0]`, `a["b.c"]`, `a[slug=id]`, `a.*` and `a[*]`. Gives undefined for anything else. */
export function parsePath(path: string): Step[] | undefined {
  const text = path.startsWith('[') ? path : `.${path}`;
  const steps: Step[] = [];
  for (let at = 0; at < text.length; at = STEP.lastIndex) {
    STEP.lastIndex = at;
    const match = STEP.exec(text);
    if (!match) return undefined;
    const [whole, quoted, position, where, equals, name] = match;
    const key = quoted === undefined ? (position ?? name) : parseText(quoted, QUOTED_KEY);
    if (where !== undefined) steps.push({ kind: 'match', where, equals: equals! });
    else if (whole === '[*]') steps.push({ kind: 'items' });
    else if (name === '*') steps.push({ kind: 'each' });
    else if (typeof key === 'string') steps.push({ kind: 'key', key });
    else return undefined;
  }
  return steps;
}

const PLAIN_KEY = /^[^\p{C}\p{Z}.[\]"*]{1,60}$/u;

/** Adds a key or position to a path, as issues and receipts spell it. */
export function extendPath(path: string, step: string | number): string {
  if (typeof step === 'number') return `${path}[${step}]`;
  if (!PLAIN_KEY.test(step)) return `${path}[${quote(step)}]`;
  return path === '' ? step : `${path}.${step}`;
}

/** The position that a key stands for, or undefined. */
export function positionOf(key: string): number | undefined {
  return /^(?:0|[1-9]\d{0,14})$/.test(key) ? Number(key) : undefined;
}
