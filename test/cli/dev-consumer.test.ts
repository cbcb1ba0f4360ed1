import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runCli, startCli } from '../../harness/cli.js';
import { configText, writeProject } from '../../harness/scratch.js';

const PROJECT = {
  'oneshape.config.ts': configText(`
    const orders = defineFeed({ name: 'orders', record: c.object({ id: c.int() }) });
    export default definePipeline({
      feeds: [orders],
      ignore: '**/README*',
      subscriptions: { billing: {}, audit: {}, archive: {} },
    });`),
  'drops/orders/a.json': '[{"id": 1}, {"id": 2}, {"id": 3}]',
  'drops/orders/README.txt': 'No drop.',
};
const billing = (check: string) => `
  import { appendFileSync } from 'node:fs';
  import { createConsumer } from 'oneshape/consumer';
  export const handler = createConsumer((order: any) => {
    appendFileSync(process.env.SEEN!, String(order.id));
    ${check}
    console.log('billed ' + order.id);
  });`;
const REFUSES_TWO = "if (order.id === 2) throw new Error('no such customer');";

test('with --once, only a failed message comes again, and giving up on it fails the command', async () => {
  const cwd = writeProject({
    ...PROJECT,
    'billing.ts': billing(REFUSES_TWO),
    'audit.cjs': `exports.handler = async ({ Records }) => {
      console.log([Records.length, process.env.AWS_PROFILE, process.env.AWS_ENDPOINT_URL, '\\x1b[2J'].join());
      return 'done';
    };`,
  });
  const consumers = ['--consumer', 'billing=billing.ts', '--consumer', 'audit=audit.cjs'];
  const { code, stdout, stderr } = await runCli(['dev', '--drop', 'drops', '--once', ...consumers], {
    cwd,
    env: { SEEN: join(cwd, 'seen'), AWS_PROFILE: 'mine' },
  });

  expect([...readFileSync(join(cwd, 'seen'), 'utf8')].sort().join('')).toBe(`1${'2'.repeat(10)}3`);
  expect(stderr).toContain('billing: billed 1\n');
  expect(stderr).toMatch(/billing: .*no such customer/);
  expect(stderr).toMatch(/audit: 3,,http:\/\/127\.0\.0\.1:\d+,\\u001b\[2J\n/);
  expect(stderr).toContain('1 drop: 3 read, 3 clean, 0 rejected');
  expect(stderr).toContain('The consumer of billing failed 10 times on 1 message');
  expect(stderr).toContain('The consumer of audit took every message.');
  expect(stdout.trim().split('\n')).toHaveLength(3);
  expect(code).toBe(1);
});

test('an edit reloads the consumer, which gets what failed before', async () => {
  const cwd = writeProject({
    ...PROJECT,
    'billing.ts': "export { handler } from './work.js';",
    'work.ts': "export const handler = () => ({ batchItemFailures: [{ itemIdentifier: 'another' }] });",
  });
  const dev = startCli(['dev', '--drop', 'drops', '--consumer', 'billing=billing.ts'], {
    cwd,
    env: { SEEN: join(cwd, 'seen') },
  });
  try {
    await dev.printed('stderr', /so the whole batch failed/);
    await dev.printed('stderr', /(?:goes to the dead-letter queue[^]*){3}/);
    writeFileSync(join(cwd, 'work.ts'), 'export const handler = (');
    await dev.printed('stderr', /Not reloaded: .*work.ts:1/);
    writeFileSync(join(cwd, 'work.ts'), billing(''));
    await dev.printed('stderr', /Reloaded billing.ts. It gets 3 failed messages again/);
    await dev.printed('stderr', /(?:billed \d[^]*){3}/);
    expect([...readFileSync(join(cwd, 'seen'), 'utf8')].sort().join('')).toBe('123');
  } finally {
    dev.child.kill('SIGINT');
  }
  expect((await dev.finished).code).toBe(0);
});

test.each([
  ['billing', 'such as billing=consumer.ts'],
  ['biling=billing.ts', 'The config has no subscription "biling". Did you mean "billing"?'],
  ['billing=nowhere.ts', 'There is no consumer at nowhere.ts'],
  ['billing=billing.ts', 'it must export `handler`'],
])('--consumer %s is refused', async (value, message) => {
  const cwd = writeProject({ ...PROJECT, 'billing.ts': 'export const main = () => {};' });
  const { code, stderr } = await runCli(['dev', '--consumer', value], { cwd });
  expect(stderr).toContain(message);
  expect(code).toBe(2);
});
