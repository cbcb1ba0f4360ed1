import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { findBadValue } from '../../cli/report/bad-value.js';
import { Report } from '../../cli/report/report.js';
import { oneshape } from '../../harness/cli.js';
import { configText, writeProject } from '../../harness/scratch.js';
import { c, defineFeed, read } from '../../shared/index.js';

// How the page looks and behaves in a browser is for `npm run check-report` to show.

function reportOf(record: string, drop: string) {
  const cwd = writeProject({
    'oneshape.config.ts': configText(`export default defineFeed({ name: 'a', record: ${record} });`),
    'a.ndjson': drop,
  });
  oneshape(['run', 'a.ndjson', '--report', 'report.html'], { cwd });
  const html = readFileSync(join(cwd, 'report.html'), 'utf8');
  return { html, text: html.replace(/<style>[^]*<\/style>|<[^>]*>/g, ' ').replace(/\s+/g, ' ') };
}

test('it shows totals, spellings, undeclared fields, rejects by cause and records', () => {
  const { html, text } = reportOf(
    'c.object({ n: c.int(), tags: c.list(c.string()) })',
    '{"n":1,"tags":["a"]}\n{"n":"2","tags":"b","<i>":0}\n{"n":"many","tags":[]}\n{"tags":["many"], "n":"few"}',
  );
  expect(text).toContain('Records read 4 Clean 2 Rejected 2');
  expect(text).toContain('n 1 as declared 1 as text tags 1 as declared 1 as one item');
  expect(text).toMatch(/Undeclared fields .*&lt;i&gt;\S* 1 /);
  expect(text).toMatch(/2 times n: type Expected a whole number.*a\.ndjson , line 3 .*a\.ndjson , line 4/);
  expect(html).toContain('<mark>&quot;few&quot;</mark>');
  expect(text).toMatch(/Raw \{&quot;n&quot;:&quot;2&quot;.* Clean \{ &quot;n&quot;: 2,/);
});

test('a value has one share of its bar, also where it stands for nothing', () => {
  const { text } = reportOf(
    'c.object({ n: c.int().default(0), m: c.int().optional() })',
    '{"n":1,"m":1}\n{"n":""}\n{"m":null}',
  );
  expect(text).toContain(
    'n 1 as declared 1 blank 1 absent or null 2 given the default m 1 as declared 2 absent or null',
  );
});

test('for a feed that redacts, it holds no raw text', () => {
  const { html, text } = reportOf(
    'c.object({ n: c.int(), card: c.redacted(), kind: c.enum(["a"]).optional() })',
    [
      '{"n":1,"card":"SECRET1"}',
      '{"n":"SECRET2","card":"SECRET3"}',
      '{"n":1,"card":"SECRET4" SECRET5}',
      '{"n":1,"n":987654,"card":"x","kind":"SECRET6"}',
      '{"n":98765.5,"card":"SECRET7\\q"}',
    ].join('\n'),
  );
  expect(text).toContain('Clean 1 Rejected 4');
  expect(html).not.toMatch(/SECRET|98765/);
});

test.each([
  ['{"a":{"n":"x"},"b":"x"}', c.object({ a: c.object({ n: c.int() }), b: c.string() }), 10],
  ['{"b":"x","Placed_At":"x"}', c.object({ b: c.string(), placedAt: c.date() }), 21],
  ['{"old":"x"}', c.object({ n: c.int().from('old') }), 7],
  ['{"l":[1,"x","x"]}', c.object({ l: c.list(c.int()) }), 8],
  ['{"é😀":1,\n "n": oops}', c.json(), 16],
  ['{"n":1}', c.object({ m: c.int() }), undefined],
])('the bad value of %s is marked', async (drop, record, from) => {
  const { value } = await read(defineFeed({ name: 'a', record }), drop).next();
  expect(findBadValue(value.reject, value.reject.issues[0])?.from).toBe(from);
});

test('it stays under 2 MB, however many and long the rejects are', () => {
  const path = join(writeProject(), 'report.html');
  const report = new Report(path, [defineFeed({ name: 'a', record: c.json() })], []);
  const long = '"<'.repeat(500);
  for (let i = 0; i < 20_000; i++) {
    const issue = { code: 'type', path: `k${i % 3000}${long}`, message: long };
    const reject = { source: long, index: i, line: i, column: 1, raw: long, issues: [issue] };
    report.of(['a', null][i % 2]).addReject(reject);
  }
  report.close('');
  expect(readFileSync(path).length).toBeLessThan(2_000_000);
});
