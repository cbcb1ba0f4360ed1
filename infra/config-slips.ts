import { SourceMap, type SourceMapPayload } from 'node:module';
import { messageOf } from '../shared/errors.js';
import { c } from '../shared/index.js';
import { suggest } from '../shared/option-checks.js';

/** What other schema libraries call our converters. */
const CONVERTERS: Record<string, string> = {
  'c.list(item)': 'array set arrayOf',
  'c.boolean()': 'bool',
  'c.string()': 'str text email url uuid',
  'c.int()': 'integer long',
  'c.number()': 'float double num',
  'c.decimal()': 'money bigint currency',
  'c.timestamp()': 'datetime dateTime time instant',
  'c.map(value)': 'record dict dictionary',
  'c.object(fields)': 'struct shape',
  "c.object(fields, { arrays: 'positions' })": 'tuple',
  'c.json()': 'any unknown mixed',
  'c.constant(value), or c.enum([value]) to check it': 'literal const',
  'c.enum(members)': 'oneOf nativeEnum picklist',
  'c.tagged(tag, cases)': 'discriminatedUnion variant',
  'c.tagged(), c.byFields() or c.byType()': 'union',
  'the method .optional(), as in c.int().optional()': 'optional nullable maybe',
};

/** The same for methods. */
const METHODS: Record<string, string> = {
  '.optional(), which gives null for an absent value': 'nullable nullish maybe',
  '.map(change)': 'transform refine superRefine check',
  '.from(key)': 'alias rename',
  '.default(value)': 'defaultTo withDefault',
  'c.list(item)': 'array list',
  'the options of the converter, as in c.int({ min: 1, max: 9 })': 'min max positive nonnegative',
  'c.int()': 'int integer',
  'c.string({ trim: true })': 'trim',
  "c.object(fields, { unknown: 'reject' })": 'strict',
  "c.object(fields, { unknown: 'keep' })": 'passthrough loose',
  'convert(shape, value), from oneshape': 'parse safeParse',
};

/** What a config threw, with the right name where it calls a converter or method that does not exist. */
export function explainSlip(error: unknown): string {
  const message = messageOf(error);
  // V8 quotes the callee, such as `import_oneshape.c.int(...).nullable`.
  const [, owner, name] = /^import_oneshape\d*\.c(.*)\.(\w+) is not a function$/.exec(message) ?? [];
  if (name === undefined) {
    const [, callee, method = ''] = /^(.+)\.(\w+) is not a function$/.exec(message) ?? [];
    const known = callee && rightName(METHODS, method);
    return known ? `${message}. If ${callee} is a converter, use ${known}.` : message;
  }
  if (owner === '') return `There is no c.${name}(). ${remedy(CONVERTERS, name, Object.keys(c))}`;
  if (owner!.startsWith('.source')) return `c${owner}.${name} is no function. ${suggestSource(name)}`;
  if (!owner!.endsWith(')')) return `c${owner} lacks its parentheses: write c${owner}().${name}().`;
  const methods = Object.getOwnPropertyNames(Object.getPrototypeOf(c.int())).filter((one) =>
    /^(?!constructor|andThen)\w/.test(one),
  );
  return `A converter has no .${name}(). ${remedy(METHODS, name, methods)}`;
}

function rightName(names: Record<string, string>, wrong: string): string | undefined {
  return Object.keys(names).find((right) => names[right]!.split(' ').includes(wrong));
}

function remedy(names: Record<string, string>, wrong: string, all: string[]): string {
  const right = rightName(names, wrong);
  return right ? `Use ${right}.` : suggest(wrong, all);
}

function suggestSource(name: string): string {
  return name in c.source ? 'Remove its parentheses.' : suggest(name, Object.keys(c.source));
}

/** The `file:line:column` in the user's sources at which an error arose, given the map of the code that ran as `path`. */
export function placeOf(error: unknown, path: string, sourceMap: string): string | undefined {
  const frames = String((error as Error | null)?.stack).split('\n');
  const frame = frames.find((line) => /^\s+at /.test(line) && line.includes(`${path}:`));
  const [, line, column] = /:(\d+):(\d+)\)?$/.exec(frame ?? '') ?? [];
  if (line === undefined) return undefined;
  const map = new SourceMap(JSON.parse(sourceMap) as SourceMapPayload);
  const entry = map.findEntry(Number(line) - 1, Number(column) - 1);
  return 'originalSource' in entry
    ? `${decodeURIComponent(entry.originalSource)}:${entry.originalLine + 1}:${entry.originalColumn + 1}`
    : undefined;
}
