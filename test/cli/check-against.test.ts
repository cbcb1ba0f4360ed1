import { c, defineFeed } from 'oneshape';
import { writtenSchemaOf } from '../../cli/compatibility/check-against.js';
import { compareSchemas } from '../../cli/compatibility/compare-schemas.js';
import { oneshape } from '../../harness/cli.js';
import { configText, writeProject } from '../../harness/scratch.js';

const schemaOf = (v) => writtenSchemaOf(defineFeed({ name: 'a', record: c.object({ v }) }));
const breaking = (before, after) =>
  compareSchemas(schemaOf(before), schemaOf(after)).flatMap((change) => (change.breaking ? change.path : []));
const box = (n) => c.object({ n });
const tree = (n) => {
  const node = c.object({ n, kids: c.list(c.lazy(() => node)) });
  return node;
};

test.each([
  ['a field removed', box(c.int()), c.object({}), 'v.n'],
  ['a field newly nullable', c.int(), c.int().optional(), 'v'],
  ['a field newly left out', c.int().optional(), c.int().optional().omitIf(null), 'v'],
  ['a type changed', c.int(), c.string(), 'v'],
  ['a type widened', c.int(), c.number(), 'v'],
  ['an enum widened to text', c.enum(['a']), c.string(), 'v'],
  ['a time widened to text', c.timestamp(), c.string(), 'v'],
  ['any value', c.int(), c.json(), 'v'],
  ['a new member', c.list(c.enum(['a'])), c.list(c.enum(['a', 'b'])), 'v[]'],
  [
    'a new case',
    c.tagged('t', { a: box(c.int()) }),
    c.tagged('t', { a: box(c.int()), b: box(c.int()) }),
    'v',
  ],
  ["a map's values", c.map(c.int()), c.map(c.string()), 'v.*'],
  ['a recursive shape', tree(c.int()), tree(c.string()), 'v.n'],
])('%s is breaking', (_, before, after, path) => {
  expect(breaking(before, after)).toContain(path);
});

test.each([
  ['a new field', box(c.int()), c.object({ n: c.int(), m: c.int().optional() })],
  ['a narrower type', c.number().optional(), c.int()],
  ['a member fewer', c.enum(['a', 'b']), c.enum(['b'])],
  ['another source', c.int(), c.int().from('w')],
  ['the same recursive shape', tree(c.int()), tree(c.int())],
])('%s is not', (_, before, after) => {
  expect(breaking(before, after)).toEqual([]);
});

test.each([
  [JSON.stringify(schemaOf(c.number())), 0, /no breaking change/],
  [JSON.stringify(schemaOf(c.string())), 1, /breaking {2}v: was text, and is now a whole number/],
  ['{"v":1}', 2, /is not a JSON Schema/],
])('the command tells which (%#)', (old, status, message) => {
  const config = configText("export default defineFeed({ name: 'a', record: c.object({ v: c.int() }) });");
  const cwd = writeProject({ 'oneshape.config.ts': config, 'old.json': old });
  const result = oneshape(['check', '--against', 'old.json'], { cwd });
  expect([result.status, result.stderr]).toEqual([status, expect.stringMatching(message)]);
});
