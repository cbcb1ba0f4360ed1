import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { applyPatch } from 'diff';
import fc from 'fast-check';
import { suggestion } from '../../cli/suggest/suggest.js';
import { oneshape, typeCheck } from '../../harness/cli.js';
import { convertDrop } from '../../harness/convert-drop.js';
import { configText, scratch, writeProject } from '../../harness/scratch.js';
import { loadConfig } from '../../infra/config-loader.js';

const file = scratch();
const ndjson = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');
const feedText = (fields, rest = '') =>
  configText(
    `export default defineFeed({\n  name: 'a',\n  record: c.object({\n    ${fields},\n  }),${rest}\n});`,
  );
let count = 0;

/** Runs `suggest --write`, and then the edited feed on the drop. */
async function mended(text, drop, folder = 'kept') {
  const config = file(`${folder}/${count++}.ts`, text);
  const paths = [file('drop.json', drop)];
  const result = await suggestion(paths, { config, write: true });
  const { lines, rejects, tally } = await convertDrop(loadConfig(config).pipeline.feeds[0], drop);
  expect((await suggestion(paths, { config })).patch).toBe('');
  const clean = lines.map((line) => JSON.parse(line));
  return { ...result, text: readFileSync(config, 'utf8'), clean, rejects, unknown: tally.unknownFields };
}

test.each([
  ['a new member', "c.enum(['a'])", ['a', 'b'], "c.enum(['a', 'b'])", true],
  ['a further spelling', "c.enum(['in-use'])", ['in_use'], "{ aliases: { in_use: 'in-use' } }", false],
  ['a missing value', 'c.int()', [1, undefined], 'c.int().optional()', true],
  ['a stand-in', 'c.int().optional()', [1, 'N/A'], ".nulls('N/A')", false],
  ['a fraction', 'c.int()', [1, 1.5], 'c.number()', true],
  ['a date format', 'c.date()', ['2024-03-05', '25.03.2024'], "formats: ['d.M.yyyy']", false],
  ['a bare id', 'c.object({ id: c.string() })', [{ id: 'u1' }, 'u2'], "shorthand: 'id'", false],
  ['several for one', 'c.string()', [['a', 'b']], 'c.list(c.string())', true],
  ['several beside one', 'c.string()', ['a', ['a', 'b']], 'c.byType(', true],
  ['a nested field', 'c.object({ n: c.int() })', [{ n: 1, m: 'x' }], 'm: c.string().optional()', false],
  ['a new case', "c.tagged('t', { a: c.object({}) })", [{ t: 'a' }, { t: 'b', n: 1 }], 'b: c.object(', true],
  ['a dialect', 'c.string()', ['a', { $oid: '5f2b' }], "dialects: ['mongo']", false],
])('takes %s', async (_, converter, values, edit, breaking) => {
  const result = await mended(
    feedText(`id: c.int(), v: ${converter}`),
    ndjson(values.map((v, id) => ({ id, v }))),
  );
  expect(result).toMatchObject({ rejects: [], left: [] });
  expect(result.unknown).toEqual({});
  expect(result.text).toContain(edit);
  expect(result.patch.includes('BREAKING')).toBe(breaking);
  expect(result.patch).toMatch(/^# {5}.*drop\.json/m);
});

test.each([
  ['a value past a limit', 'c.int({ max: 9 })', 10],
  ['money', 'c.decimal({ scale: 2 })', '$1,250.00'],
  ['a time with no zone', 'c.timestamp()', '2024-03-05 06:07:00'],
  ['what a function refuses', "c.string().map((): string => { throw new Error('No.'); })", 'a'],
])('leaves %s to the user, with the line', async (_, converter, v) => {
  const before = feedText(`v: ${converter}`);
  const { text, left } = await mended(before, ndjson([{ v }]));
  expect(text).toBe(before);
  expect(left).toEqual([expect.stringMatching(/\.ts:5: v: 1 value, at /)]);
});

test('does not make every field optional for a value of another kind', async () => {
  const before = feedText('id: c.int()');
  expect((await mended(before, '{"id":1}\n{}\n{"error":"Too many requests"}')).text).toBe(before);
});

test("keeps comments, names and functions, and completes the feed's examples", async () => {
  const before = configText(`// Ours.
const shout = (text: string) => text.toUpperCase();
const person = c.object({
  name: c.string().map(shout), // agreed
});
export default defineFeed({
  name: 'a',
  record: c.object({ by: person }),
  examples: [{ drop: '{"by":{"name":"x"}}', clean: [{ by: { name: 'X' } }] }],
});`);
  const { text, clean } = await mended(before, ndjson([{ by: { name: 'bo', age: 7 } }]));
  expect(clean).toEqual([{ by: { name: 'BO', age: 7 } }]);
  expect(text.replace(/ {2}(?:\/\/.*\n {2})?age: c.*\n/, '').replace(', age: null', '')).toBe(before);
});

test('makes no edit that would change a record that is clean now', async () => {
  const drop = ndjson([
    { v: { $oid: '1' }, id: 'a' },
    { v: 1, id: { $oid: '2' } },
  ]);
  const { clean, text } = await mended(feedText('v: c.json(), id: c.string()'), drop);
  expect(text).not.toContain('mongo');
  expect(clean[0]).toEqual({ v: { $oid: '1' }, id: 'a' });
});

test('text from drops reaches the config only as text', async () => {
  const text = fc.oneof(
    fc.constantFrom('__proto__', 'a.b', '"', "'", '\n', '\r', '*/', '\u2028', '${x}`', '\\', '$&', '__own__'),
    fc.constantFrom("'+(globalThis.ran=1)+'", '\nglobalThis.ran=1,//', '*/globalThis.ran=1/*', '\x1b[2J'),
    fc.string({ unit: 'binary', minLength: 1, maxLength: 4 }).filter((one) => one.trim() === one),
  );
  const before = feedText("e: c.enum(['known']), u: c.tagged('t', { known: c.object({}) }), o: c.object({})");
  await fc.assert(
    fc.asyncProperty(text, text, text, text, async (member, tag, key, value) => {
      const record = { e: `m${member}m`, u: { t: `t${tag}t` }, o: { [key]: { [key]: `v${value}v` } } };
      const { clean, patch } = await mended(before, ndjson([record]), 'passing');
      expect(JSON.stringify(clean)).toBe(JSON.stringify([record]));
      expect([globalThis.ran, patch.includes('\x1b')]).toEqual([undefined, false]);
    }),
    { numRuns: fc.readConfigureGlobal().numRuns / 8 },
  );
});

test('the command prints a diff that applies, and changes nothing unasked', () => {
  const before = feedText('id: c.int({ max: 9 })');
  const cwd = writeProject({ 'oneshape.config.ts': before, 'a/1.json': '{"id":1,"note":"x"}\n{"id":10}' });
  const { stdout, stderr, status } = oneshape(['suggest', 'a'], { cwd });
  expect(readFileSync(join(cwd, 'oneshape.config.ts'), 'utf8')).toBe(before);
  expect(applyPatch(before, stdout)).toContain('note: c.string().optional()');
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/Left to you:\n {2}oneshape\.config\.ts:5: id/),
  ]);
});

test('what it wrote here type-checks', () => {
  expect(
    typeCheck(file('kept/tsconfig.json', '{ "extends": "../../../tsconfig.json", "include": ["*.ts"] }')),
  ).toMatchObject({ stdout: '', status: 0 });
});
