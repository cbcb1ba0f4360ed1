import { isRecord } from './json/js-values.js';
import { quoteAll } from './json/raw.js';

/** What an option takes, in words, and the test for it. */
export interface Rule {
  expected: string;
  test: (value: unknown) => boolean;
}

export const rules = {
  anything: { expected: 'anything', test: () => true },
  boolean: { expected: 'true or false', test: (value) => typeof value === 'boolean' },
  text: { expected: 'text that is not empty', test: (value) => typeof value === 'string' && value !== '' },
  anyText: { expected: 'text', test: (value) => typeof value === 'string' },
  number: { expected: 'a number', test: Number.isFinite },
  count: {
    expected: 'a whole number from 0',
    test: (value) => Number.isSafeInteger(value) && (value as number) >= 0,
  },
  function: { expected: 'a function', test: (value) => typeof value === 'function' },
  object: { expected: 'an object', test: isRecord },
} satisfies Record<string, Rule>;

export function oneOf(...members: readonly string[]): Rule {
  return { expected: `one of ${quoteAll(members)}`, test: (value) => members.includes(value as string) };
}

export function listOf(item: Rule): Rule {
  return {
    expected: `a list, each item ${item.expected}`,
    test: (value) => Array.isArray(value) && value.every(item.test),
  };
}

export function mapOf(member: Rule): Rule {
  return {
    expected: `an object, each value ${member.expected}`,
    test: (value) => isRecord(value) && Object.values(value).every(member.test),
  };
}

/** Refuses a definition. `where` is the call at fault, as the user wrote it. */
export function refuse(where: string, message: string): never {
  throw new TypeError(`${where}: ${message}`);
}

export function check(where: string, name: string, value: unknown, rule: Rule): void {
  if (!rule.test(value)) refuse(where, `${name} must be ${rule.expected}, but is ${show(value)}.`);
}

/** Refuses unknown options and wrong values. An option set to undefined counts as left out. */
export function checkOptions<T extends object>(
  where: string,
  options: T,
  known: { [K in keyof T]-?: Rule },
): void {
  check(where, 'the options', options, rules.object);
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(known, name))
      refuse(where, `there is no option "${name}". ${suggest(name, Object.keys(known))}`);
    if (value !== undefined) check(where, `"${name}"`, value, known[name as keyof T]);
  }
}

/** For a call that has no options. Any other further argument passes, as `list.map(c.constant)` gives one. */
export function noOptions(where: string, options: unknown): void {
  if (isRecord(options)) checkOptions(where, options, {});
}

/** The likeliest of some names, or else all of them. */
export function suggest(name: string, names: readonly string[]): string {
  const near = names.find(
    (other) => editDistance(name.toLowerCase(), other.toLowerCase()) <= Math.min(2, name.length / 2),
  );
  if (near) return `Did you mean "${near}"?`;
  return names.length > 0 ? `Use one of ${quoteAll(names, 20)}.` : 'Remove it.';
}

/** How many letters must be added, removed, replaced or swapped with the next. */
export function editDistance(a: string, b: string): number {
  let earlier: number[] = [];
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const swap = i > 0 && j > 0 && a[i] === b[j - 1] && a[i - 1] === b[j] ? earlier[j - 1]! + 1 : Infinity;
      next.push(Math.min(next[j]! + 1, row[j + 1]! + 1, row[j]! + (a[i] === b[j] ? 0 : 1), swap));
    }
    earlier = row;
    row = next;
  }
  return row[b.length]!;
}

function show(value: unknown): string {
  if (typeof value === 'function') return 'a function (is a call missing its parentheses?)';
  if (Array.isArray(value)) return `[${value.slice(0, 5).map(show).join(', ')}]`;
  if (typeof value === 'object' && value !== null) return 'an object';
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}
