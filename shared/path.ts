import { parseText } from './json/parser.js';
import { quote } from './json/raw.js';
import { JSON5 } from './json/syntax.js';

/** One step into a value: a key or position, every member (`*`), or the member whose `where` field `equals` some text. */
export type Step =
  { kind: 'key'; key: string } | { kind: 'each' } | { kind: 'match'; where: string; equals: string };

const STEP = /\.?\[("(?:[^"\\]|\\.)*")\]|\[(\d+)\]|\[([^\]=]+)=([^\]]*)\]|\.([^.[]+)/y;

/** Reads `a.b`, `a[0]`, `a["b.c"]`, `a[slug=id]` and `a.*`. Gives undefined for anything else. */
export function parsePath(path: string): Step[] | undefined {
  const text = path.startsWith('[') ? path : `.${path}`;
  const steps: Step[] = [];
  for (let at = 0; at < text.length; at = STEP.lastIndex) {
    STEP.lastIndex = at;
    const match = STEP.exec(text);
    if (!match) return undefined;
    const [, quoted, position, where, equals, name] = match;
    const key = quoted === undefined ? (position ?? name) : parseText(quoted, JSON5);
    if (where !== undefined) steps.push({ kind: 'match', where, equals: equals! });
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
