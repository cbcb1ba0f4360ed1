import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { oneshape } from '../../harness/cli.js';
import { configText, writeProject } from '../../harness/scratch.js';
import { loadConfig } from '../../infra/config-loader.js';
import { feedForKey, isIgnored } from '../../shared/feed/feed-for-key.js';

// That the project installs, tests and synthesizes is for `npm run check-package` to show.

const text = (cwd: string, path: string) => readFileSync(join(cwd, path), 'utf8');

test('each subfolder gets a feed that takes its files, whatever its name', () => {
  const keys = [
    'orders/2024-03-05.json',
    'Partner (EU) [1]*/2024/03/a.ndjson',
    "partner eu 1/a'`${x}*/b.json",
    'default/a.json',
    '日本/a.json',
    'loose.json',
  ];
  const cwd = writeProject({
    ...Object.fromEntries(keys.map((key) => [`my drops/${key}`, '{"id": 1, "note": "*/ `${1}`"}'])),
    'my drops/orders/README.txt': 'Hello.',
    'my drops/orders/b.json.filepart': '{"id',
    'my drops/lookups/units.json': '[]',
    'my drops/sheets/a.csv': 'id,name\n1,a\n',
  });
  const { status, stderr } = oneshape(['init', 'my drops/'], { cwd });
  expect(status).toBe(0);
  expect(stderr).toContain('No feed for my drops/sheets');
  expect(stderr).toContain("npx oneshape dev --drop 'my drops' --consumer clean=consumer.ts --once");

  const { pipeline } = loadConfig(join(cwd, 'oneshape.config.ts'));
  const feeds = keys.map((key) => feedForKey(pipeline, key));
  expect(new Set(feeds)).toEqual(new Set(pipeline.feeds));
  expect(pipeline.feeds).toHaveLength(keys.length);
  expect(
    ['orders/README.txt', 'orders/b.json.filepart', 'orders/readme-2.json'].map((key) =>
      isIgnored(pipeline, key),
    ),
  ).toEqual([true, true, false]);
});

test('it overwrites nothing, keeps what package.json has, and has nothing to do a second time', () => {
  const mine = {
    'oneshape.config.ts': configText(`export default definePipeline({
      feeds: [defineFeed({ name: 'a', record: c.int() })], subscriptions: { billing: {} } });`),
    'consumer.ts': '// mine',
    'jest.config.js': '// mine',
  };
  const manifest = { name: 'shop', scripts: { dev: 'vite' }, dependencies: { jest: '29.0.0' }, other: [1] };
  const cwd = writeProject({
    ...mine,
    'package.json': JSON.stringify(manifest, null, '\t'),
    'drops/a/1': '1',
  });
  const { status, stderr } = oneshape(['init', 'drops'], { cwd });

  expect(status).toBe(0);
  expect(stderr).toMatch(/Kept oneshape.config.ts[^]*Kept consumer.ts[^]*Kept the script "dev"/);
  for (const [path, content] of Object.entries(mine)) expect(text(cwd, path)).toBe(content);
  expect(text(cwd, 'app.ts')).toContain("subscription('billing')");
  expect(readdirSync(cwd)).not.toContain('jest.config.cjs');
  const written = text(cwd, 'package.json');
  expect(written).toMatch(/^\{\n\t"name"/);
  expect(JSON.parse(written)).toMatchObject({ ...manifest, scripts: { dev: 'vite', test: 'jest' } });
  expect(JSON.parse(written).devDependencies).not.toHaveProperty('jest');

  expect(oneshape(['init', 'drops'], { cwd }).stderr).not.toMatch(/Wrote|Added/);
  expect(text(cwd, 'package.json')).toBe(written);
});

test('with no folder it starts from a sample of its own', () => {
  const cwd = writeProject();
  expect(oneshape(['init'], { cwd }).status).toBe(0);
  expect(oneshape(['run', 'drops'], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('"tags":["gift"]'),
  });
});

test.each([
  ['nowhere', {}, 'There is no folder at nowhere'],
  ['.', { 'a/1.json': '1' }, 'among its samples'],
  ['drops', { 'drops/a/1.json': '' }, 'No file in drops holds a record'],
  ['drops', { 'drops/a/1.json': '1', 'package.json': '{' }, 'Cannot read package.json'],
])('init %s is refused, and writes nothing, with %j', (folder, files, message) => {
  const cwd = writeProject(files);
  const before = readdirSync(cwd);
  expect(oneshape(['init', folder], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect(readdirSync(cwd)).toEqual(before);
});
