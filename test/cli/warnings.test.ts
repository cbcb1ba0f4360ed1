import { c, defineFeed, definePipeline } from 'oneshape';
import { warningsFor } from '../../cli/warnings/warnings.js';
import { oneshape } from '../../harness/cli.js';
import { scratch } from '../../harness/scratch.js';

const file = scratch();
const feed = (name, match, record = c.json()) => defineFeed({ name, match, record });

function warningsOf(converter) {
  const one = feed('a', undefined, c.object({ lines: c.list(c.object({ v: converter })) }));
  return warningsFor(one, definePipeline({ feeds: [one] }));
}

const tree = c.object({ n: c.int(), kids: c.list(c.lazy(() => tree)).default([]) });

test.each([
  () => c.decimal({ scale: 2 }).default('0'),
  () => c.int({ min: 1 }).default(0),
  () => c.int().default(1.5),
  () => c.int().default(null),
  () => c.int({ max: 5 }).catch(9),
  () => c.enum(['a']).default('b'),
  () => c.timestamp().default('2024-03-05'),
  () => c.date().optional().default('0000-00-00'),
  () => c.date().default('2023-02-29'),
  () => c.flags({ a: 1 }).default(['a', 'a']),
  () => c.list(c.decimal({ scale: 2 })).default(['1']),
  () => c.object({ a: c.int().optional() }).default({}),
  () => c.decimal({ scale: 2 }).default('0').map(Number),
  () => c.base64(c.int({ min: 1 }).default(0)),
  () => c.lazy(() => tree).default({ n: 1, kids: [{ n: 'x', kids: [] }] }),
])('%s is warned of, once', (make) => {
  expect(warningsOf(make())).toEqual([
    expect.stringMatching(/^lines\.v has \.(default|catch)\(.*would not give/),
  ]);
});

test.each([
  () => c.decimal({ scale: 2, implied: true }).default('0.00'),
  () => c.int().optional().catch(null),
  () => c.string().default('0000-00-00'),
  () => c.timestamp().default('1970-01-01T00:00:00.000Z'),
  () => c.custom(String, { schema: { type: 'string', format: 'email' } }).default('a@example.com'),
  () => c.tagged('kind', { a: tree }).default({ kind: 'a', n: 1, kids: [{ n: 2, kids: [] }] }),
])('%s is not', (make) => expect(warningsOf(make())).toEqual([]));

test.each([
  ['**', undefined, true],
  ['in/**', 'in/eu/*.json', true],
  ['in/*.{json,gz}', 'in/a-??.json', true],
  ['in/*/*', 'in/{eu,us}/[0-9]*', true],
  [['**', '!other/**'], 'in/**', true],
  ['**/*.json', 'in/**', false],
  ['in/*', 'in/**', false],
  ['in/eu/**', 'in/{eu,us}/**', false],
  ['in/[0-4]*', 'in/[0-9]*', false],
  [['in/**', '!in/*.csv'], 'in/**', false],
  [['**', '!**/*.csv'], 'in/**', false],
  ['in/**', '!in/tmp/**', false],
])('%j hides a later %j: %s', (earlier, later, hidden) => {
  const pipeline = definePipeline({ feeds: [feed('a', earlier), feed('b', later)] });
  expect(pipeline.feeds.map((one) => warningsFor(one, pipeline))).toEqual([
    [],
    hidden ? [expect.stringMatching(/is hidden.*earlier feed "a"/)] : [],
  ]);
});

test('`check` prints the warnings, and still passes', () => {
  const config = file(
    'warned.ts',
    `import { c, defineFeed, definePipeline } from 'oneshape';
    const [a, b] = ['a', 'b'].map((name) => defineFeed({ name, record: c.json() }));
    export default definePipeline({ feeds: [a, b], subscriptions: { s: { feeds: [a] } }, ignore: 'b/**' });`,
  );
  const { status, stderr } = oneshape(['check', '--config', config]);
  expect(status).toBe(0);
  expect(stderr.match(/.*warning.*/g)).toEqual([
    expect.stringMatching(/^b: warning: no subscription takes/),
    expect.stringMatching(/^b: warning: .*hidden by the pipeline's `ignore`/),
  ]);
});
