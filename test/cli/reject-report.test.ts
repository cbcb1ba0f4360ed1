import { RejectReport } from '../../cli/reject-report.js';

const issue = (path: string, code = 'type') => ({ path, code, message: `About ${path}.` });
const reject = (issues, more = {}) => ({
  source: 'a.zip',
  index: 0,
  line: 3,
  column: 1,
  raw: '',
  issues,
  ...more,
});

function report(rejects, shown = 0) {
  const lines: string[] = [];
  const report = new RejectReport({ shown, write: (line) => lines.push(line) });
  for (const one of rejects) report.add(one);
  report.finish();
  return lines;
}

test('every issue of a record is counted, with its own message', () => {
  const rejects = [reject([issue('a'), issue('b[0]')]), reject([issue('b[1]'), issue('b[2]')], { line: 4 })];
  expect(report(rejects)).toEqual([
    '2 rejects, by cause:',
    '  3 × b[]: type, such as a.zip:3:1',
    '      About b[0].',
    '  1 × a: type, such as a.zip:3:1',
    '      About a.',
    '  That is 4 issues: a reject can have several.',
  ]);
});

test('the causes that are not shown still add up', () => {
  const issues = Array.from({ length: 13 }, (_, field) => issue(`f${field}`));
  expect(report([reject(issues), reject(issues)])).toContain('  6 × other causes');
});

test('a reject from an archive names its member, as text', () => {
  const inside = reject([issue('a')], { member: 'day/1\u001b.json' });
  const places = report([inside, inside], 1).filter((line) => line.includes('a.zip!day/1\\u001b.json:3:1'));
  expect(places).toHaveLength(2);
});
