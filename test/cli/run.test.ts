import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { pretty } from '../../cli/pretty.js';
import { bin, oneshape } from '../../harness/cli.js';
import { root, scratch } from '../../harness/scratch.js';

const file = scratch();
const module = (name, body) =>
  file(name, `import { c, defineFeed, definePipeline } from 'oneshape';\nexport default ${body};`);
const recipe = (id) => ['--config', `examples/recipes/${id}.ts`];
const counts = [
  '--config',
  module('counts.ts', "defineFeed({ name: 'counts', record: c.object({ n: c.int() }) })"),
];
const two = [
  '--config',
  module(
    'two.ts',
    "definePipeline({ feeds: [defineFeed({ name: 'a', record: c.int() }), defineFeed({ name: 'b', record: c.string() })] })",
  ),
];
const ndjson = (path) =>
  readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

describe('run', () => {
  test('reads several files and standard input, and keeps rejects and receipts', () => {
    const drop = file('a.json', '[{"n":"1","x":0},\n {"n":"\\u001b[2J\x9b"}]');
    const args = ['run', drop, '-', ...counts, '--rejects', file('rejects'), '--receipt', file('receipts')];
    const { status, stdout, stderr } = oneshape(args, { input: gzipSync('{"n":2}') });
    expect({ status, stdout }).toEqual({ status: 1, stdout: '{"n":1}\n{"n":2}\n' });
    expect(stderr).toContain(`${drop}:2:2: rejected record 1\n  n: Expected a whole number`);
    expect(stderr).not.toMatch(/[^\P{Cc}\n]/u);
    expect(ndjson(file('rejects'))).toEqual([
      {
        source: drop,
        index: 1,
        line: 2,
        column: 2,
        raw: '{"n":"\\u001b[2J\x9b"}',
        issues: [{ code: 'type', path: 'n', message: expect.any(String) }],
      },
    ]);
    expect(ndjson(file('receipts'))).toEqual([
      {
        format: 1,
        source: drop,
        feed: 'counts',
        status: 'partial',
        read: 2,
        clean: 1,
        rejected: 1,
        deliveries: {},
        coercions: { n: { from_text: 1 } },
        unknownFields: { x: 1 },
      },
      expect.objectContaining({ source: '-', status: 'clean' }),
    ]);
  });

  test('groups rejects past the first few', () => {
    const { stderr } = oneshape(['run', '-', ...counts], { input: '{"n":"x"}\n'.repeat(1005) + '{}\n' });
    expect(stderr.match(/rejected record/g)).toHaveLength(5);
    expect(stderr).toMatch(/1,000 × n: type, such as -:6:1[^]*1 × n: missing/);
  });

  test('picks the feed by the path where there are several', () => {
    expect(oneshape(['run', file('b/x.json', '1'), file('a/x.json', '"1"'), ...two])).toMatchObject({
      status: 0,
      stdout: '"1"\n1\n',
    });
  });

  test('spools records until a trailing envelope field has come', () => {
    const envelope = (batch) =>
      JSON.stringify({ data: { events: Array.from({ length: 5000 }, (_, n) => ({ n })) }, batch });
    const lines = oneshape(['run', '-', ...recipe('envelope-fields')], {
      input: envelope('a') + envelope('b'),
    })
      .stdout.trim()
      .split('\n');
    expect(lines).toEqual(
      ['a', 'b'].flatMap((batch) => Array.from({ length: 5000 }, (_, n) => JSON.stringify({ batch, n }))),
    );
  });

  test('writes nothing from a damaged drop of a feed that takes all or nothing', () => {
    const config = module('whole.ts', "defineFeed({ name: 'w', record: c.json(), allOrNothing: true })");
    const input = '{"n":1}\n'.repeat(50_000);
    expect(oneshape(['run', '-', '--config', config], { input: `${input}{"n"` })).toMatchObject({
      status: 1,
      stdout: '',
    });
    expect(oneshape(['run', '-', '--config', config], { input }).stdout).toBe(input);
  });

  test('says so where a checksum turns out wrong', () => {
    const input = gzipSync('{"n":1}\n'.repeat(100_000));
    input[input.length - 6] ^= 1;
    expect(oneshape(['run', '-', ...counts], { input })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/checksum[^]*Discard/),
    });
  });

  test('finds lookup tables beside the config, and rejects the drop without them', () => {
    expect(
      oneshape(['run', '-', ...recipe('lookup-file')], { input: '{"name":"x","unitSetId":2}' }).stdout,
    ).toContain('"unit":"m"');
    const config = module('lookup.ts', "defineFeed({ name: 'l', record: c.lookup('none.json', c.json()) })");
    expect(oneshape(['run', '-', '--config', config], { input: '1' })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('lookups/none.json is missing'),
    });
  });

  test('stops quietly when its reader does', async () => {
    const child = spawn(
      process.execPath,
      [bin, 'run', file('long.json', '{"n":1}\n'.repeat(500_000)), ...counts],
      { cwd: root },
    );
    let stderr = '';
    child.stderr.on('data', (chunk) => (stderr += chunk));
    child.stdout.once('data', () => child.stdout.destroy());
    expect([(await once(child, 'close'))[0], stderr]).toEqual([0, '']);
  });

  test('--pretty keeps short lists and objects on one line, and digits as they are', () => {
    const long = 'x'.repeat(70);
    expect(pretty(`{"a":[1.10,{"b":"],{"}],"c":{},"d":["${long}",[]]}`)).toBe(
      `{\n  "a": [1.10, { "b": "],{" }],\n  "c": {},\n  "d": [\n    "${long}",\n    []\n  ]\n}`,
    );
    expect(oneshape(['run', '-', '--pretty', ...counts], { input: '{"n":1}' }).stdout).toBe('{ "n": 1 }\n');
  });
});

describe('check', () => {
  test('passes where the examples hold', () => {
    expect(oneshape(['check'])).toMatchObject({ status: 0, stderr: 'orders: 1 of 1 example passed\n' });
  });

  test('shows a diff where one does not', () => {
    const config = module(
      'wrong.ts',
      `defineFeed({ name: 'w', record: c.object({ n: c.int() }), examples: [{ drop: '{"n":"1"}', clean: [{ n: 2 }] }] })`,
    );
    expect(oneshape(['check', '--config', config])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('- { "n": 2 }\n+ { "n": 1 }'),
    });
  });
});

test('schema prints JSON Schema', () => {
  expect(JSON.parse(oneshape(['schema', ...two, '--feed', 'a']).stdout)).toEqual({
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    title: 'a',
    type: 'integer',
  });
});

test.each([
  [['run', 'none.json'], /none\.json: there is no such file/],
  [['run', 'examples', '--rejects', 'docs'], /Cannot write docs: it is a folder/],
  [['run', '-', '--config', 'none.ts'], /no config at none\.ts/],
  [['run', '-', '--config', file('broken.ts', 'export default {')], /broken\.ts:1:17/],
  [['run', '-', '--config', file('empty.ts', 'export const a = 1;')], /default export/],
  [['check', '--config', module('typo.ts', 'c.int({ mx: 1 })')], /Did you mean "max"/],
  [['run', '-', ...two], /--feed/],
  [['schema', '--feed', 'order'], /no feed "order"\. Did you mean "orders"/],
  [['run', '-', '--prety'], /unknown option '--prety'.*--pretty/],
  [['run', file('kept.json', '1'), '--rejects', file('kept.json')], /would overwrite/],
  [['rnu'], /unknown command/],
])('%j gives one clear line and exit 2', (args, message) => {
  const { status, stdout, stderr } = oneshape(args, { input: '' });
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(/^oneshape: .*\n$/);
  expect(stderr).toMatch(message);
});

test.each(['init', 'run', 'dev', 'infer', 'check', 'schema', 'status', 'rejects', 'replay', 'backfill'])(
  '%s --help has an example',
  (command) => {
    expect(oneshape([command, '--help'])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(new RegExp(`Examples?:\\n.*oneshape ${command}`)),
    });
  },
);
