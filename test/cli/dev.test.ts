import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { once } from 'node:events';
import { join } from 'node:path';
import { connect } from '../../cli/clients.js';
import { findDeployment } from '../../cli/deployment.js';
import { runCli, startCli } from '../../harness/cli.js';
import { configText, writeProject } from '../../harness/scratch.js';
import { configHash } from '../../infra/config-hash.js';
import { loadConfig } from '../../infra/config-loader.js';
import { drain, put, receipts } from '../e2e/support/stack.js';

const feedOf = (record: string) =>
  configText(`export default defineFeed({ name: 'orders', record: ${record} });`);
const ORDERS = { 'oneshape.config.ts': feedOf('c.object({ id: c.int() })') };
const parseLines = (text: string) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

describe('dev --once', () => {
  test('the example shows raw records, their clean forms and one reject, and exits 0', async () => {
    const { code, stdout, stderr } = await runCli(['dev', '--drop', 'examples/orders/drops', '--once']);

    const events = parseLines(stdout).flat();
    expect(new Set(events.map(({ type }) => type))).toEqual(new Set(['orders']));
    const clean = new Set(events.map(({ id }) => id)).size;
    expect(stderr).toMatch(/^Raw orders\//);
    expect(stderr).toMatch(new RegExp(`drops?: ${clean + 1} read, ${clean} clean, 1 rejected\n$`));
    expect(stderr).toMatch(/expected/i);
    expect(code).toBe(0);
  });

  test('lookup tables are found beside the config and in the drop folder, and nothing is left behind', async () => {
    const cwd = writeProject({
      'feeds/config.ts': feedOf(
        "c.object({ unit: c.lookup('units.json', c.json(), { key: 'id' }), shop: c.lookup('shops.json', c.json(), { key: 'id' }) })",
      ),
      'feeds/lookups/units.json': '[{"id": 1, "name": "kg"}]',
      'drops/lookups/shops.json': '[{"id": 2, "name": "Oslo"}]',
      'drops/orders/a\u001b[2J.json': '{"unit": 1, "shop": 2, "note": "\u009b2J"}',
    });
    const temporary = writeProject({});
    const args = ['dev', '--config', 'feeds/config.ts', '--drop', 'drops', '--once'];
    const { code, stdout, stderr } = await runCli(args, { cwd, env: { TMPDIR: temporary } });

    expect(parseLines(stdout)).toMatchObject([{ data: { unit: { name: 'kg' }, shop: { name: 'Oslo' } } }]);
    expect(stderr).toContain('1 drop: 1 read, 1 clean, 0 rejected');
    expect(stderr.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
    expect([readdirSync(cwd), readdirSync(temporary)]).toEqual([['drops', 'feeds'], []]);
    expect(code).toBe(0);
  });

  test('a function that keeps crashing ends the wait, with the cause', async () => {
    const crash = "if (process.env.AWS_LAMBDA_FUNCTION_NAME) throw new Error('no such setting');";
    const cwd = writeProject({
      'oneshape.config.ts': ORDERS['oneshape.config.ts'] + crash,
      'drops/orders/a.json': '{"id": 1}',
    });
    const { code, stdout, stderr } = await runCli(['dev', '--drop', 'drops', '--once'], { cwd });
    expect(stderr).toContain('intake: Error: no such setting');
    expect(stderr).toContain('oneshape: No receipt came for orders/a.json');
    expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  });
});

test('dev stays up, logs receipts, reloads a changed config with its data, and stops on Ctrl-C', async () => {
  const cwd = writeProject({
    'oneshape.config.ts': "export { default } from './feed.js';",
    'feed.ts': ORDERS['oneshape.config.ts'],
  });
  const outputs = join(cwd, '.oneshape/outputs.json');
  const dev = startCli(['dev', '--json'], { cwd });
  try {
    const ready = JSON.parse(await dev.printed('stdout', /.*\n/));
    const deployment = findDeployment({ outputs });
    const stack = { deployment, ...connect(deployment) };
    expect(ready).toEqual({
      endpoint: expect.stringMatching(/^http:\/\/127\.0\.0\.1:\d+$/),
      dropBucket: deployment.dropBucket,
      stateBucket: deployment.stateBucket,
      queues: { clean: deployment.subscriptions.clean.queueUrl },
    });
    await dev.printed(
      'stderr',
      /aws s3 cp drop.json s3:\/\/pipeline-drop-bucket\/orders\/drop.json --endpoint-url http/,
    );

    await put(stack, 'orders/before.json', '{"id": 1}\n{"id": "A2"}\n');
    await dev.printed('stderr', /partial +orders\/before.json: 2 read, 1 clean, 1 rejected/);

    writeFileSync(join(cwd, 'feed.ts'), 'export default {');
    await dev.printed('stderr', /Not reloaded: .*feed.ts:1/);
    await put(stack, 'orders/during.json', '{"id": 3}');
    await dev.printed('stderr', /clean +orders\/during.json/);

    writeFileSync(join(cwd, 'feed.ts'), feedOf('c.object({ id: c.string() })'));
    await dev.printed('stderr', /Reloaded/);
    await put(stack, 'orders/after.json', '{"id": "A4"}');
    await dev.printed('stderr', /clean +orders\/after.json/);

    const ids = (await drain(stack, ready.queues.clean)).map((body) => JSON.parse(body).data.id);
    expect(ids.sort()).toEqual([1, 3, 'A4']);
    expect(await receipts(stack)).toHaveLength(3);
    expect(findDeployment({ outputs }).configHash).toBe(
      configHash(loadConfig(join(cwd, 'oneshape.config.ts'))),
    );
  } finally {
    dev.child.kill('SIGINT');
  }
  const { code, stdout } = await dev.finished;
  expect({ code, lines: parseLines(stdout).length, outputsLeft: existsSync(outputs) }).toEqual({
    code: 0,
    lines: 1,
    outputsLeft: false,
  });
});

describe('dev gives one clear line and exit 2', () => {
  async function expectRefusal(args: string[], message: string) {
    const cwd = writeProject({ ...ORDERS, 'broken.ts': 'export default {' });
    const { code, stdout, stderr } = await runCli(['dev', ...args], { cwd });
    expect(stderr).toMatch(/^oneshape: .*\n$/);
    expect(stderr).toContain(message);
    expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  }

  test('for a port in use', async () => {
    const server = createServer().listen(0, '127.0.0.1');
    await once(server, 'listening');
    const { port } = server.address() as AddressInfo;
    await expectRefusal(['--port', String(port)], `Port ${port} is in use`).finally(() => server.close());
  });

  test.each([
    ['--port 70000', 'from 0 to 65535'],
    ['--once', '--once needs --drop'],
    ['--drop nowhere --once', 'There is no folder at nowhere'],
    ['--outputs broken.ts', 'Cannot write broken.ts: it holds something else'],
    ['--config nowhere.ts', 'There is no config at nowhere.ts'],
    ['--config broken.ts --drop . --once', 'broken.ts:1'],
  ])('for %s', (args, message) => expectRefusal(args.split(' '), message));
});
