import { readFileSync } from 'node:fs';
import { inferModule } from '../../cli/infer/infer.js';
import { oneshape } from '../../harness/cli.js';
import { convertDrop, streamOf } from '../../harness/convert-drop.js';
import { scratch, writeProject } from '../../harness/scratch.js';
import { loadConfig } from '../../infra/config-loader.js';

const file = scratch();
const cases = JSON.parse(readFileSync(new URL('../fixtures/inference-cases.json', import.meta.url), 'utf8'));
const withoutNulls = (json) =>
  JSON.parse(json, function (_, value) {
    return value === null && !Array.isArray(this) ? undefined : value;
  });

test.each(cases)('$id: $why', async ({ samples, later, accept }) => {
  const files = samples.map((text, i) => ({
    path: `a/${i}.json`,
    open: () => streamOf([Buffer.from(text)]),
  }));
  const [feed] = loadConfig(file('feed.ts', await inferModule(files, undefined, () => {}))).pipeline.feeds;
  const results = await Promise.all([later ?? samples].flat().map((drop) => convertDrop(feed, drop)));
  expect(results.flatMap(({ rejects }) => rejects)).toEqual([]);
  expect(withoutNulls(JSON.stringify(accept))).toContainEqual(
    results.flatMap(({ lines }) => lines.map(withoutNulls)),
  );
});

describe('the command', () => {
  const infer = (files, ...args) => oneshape(['infer', ...args], { cwd: writeProject(files) });

  test.each([
    ['in/acme/2024/03-05.json', ['in'], /name: 'acme',\n\s+record/],
    ['Acme (EU)/1.json', ['Acme (EU)'], /name: 'Acme-EU',\n\s+match: 'Acme \\\\\(EU\\\\\)\/\*\*'/],
    [
      'acme/1.json',
      ['acme', '--name', 'orders'],
      /name: 'orders',\n\s+match: \['orders\/\*\*', 'acme\/\*\*'\]/,
    ],
  ])('gives the feed of %s a name and match that fit', (path, args, expected) => {
    expect(infer({ [path]: '{"id":1}' }, ...args).stdout).toMatch(expected);
  });

  test('says when samples are of unlike kinds', () => {
    const page = '{"results":[{"id":1},{"id":2}],"next":null}';
    expect(infer({ 'a/1.json': page, 'a/2.json': '{"id":3}\n{"id":4}' }, 'a').stderr).toContain(
      'unlike kinds',
    );
  });

  test('leaves out a file of rejects', () => {
    const reject = readFileSync(new URL('../fixtures/format-1/reject.json', import.meta.url), 'utf8');
    const { stdout, stderr } = infer({ 'a/1.json': '{"n":1}', 'a/2.json': reject }, 'a');
    expect(stderr).toMatch(/2\.json is unlike a drop: it holds rejects/);
    expect(stdout).not.toContain('issues');
  });

  test('names the outlier that reshaped a field', () => {
    const lines = Array.from({ length: 50 }, (_, n) => JSON.stringify({ qty: n === 30 ? 'lots' : n }));
    expect(infer({ 'a/1.json': lines.join('\n') }, 'a').stderr).toMatch(/qty.*1\.json:31/);
  });
});
