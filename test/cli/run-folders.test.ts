import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CreateBucketCommand } from '@aws-sdk/client-s3';
import { connect } from '../../cli/clients.js';
import { startEmulator } from '../../cli/local/emulator.js';
import { Bucket } from '../../functions/aws/bucket.js';
import { oneshape, runCli } from '../../harness/cli.js';
import { offlineEnvironment } from '../../harness/offline.js';
import { configText, writeProject } from '../../harness/scratch.js';
import { zipOf } from '../../harness/zip.js';

const CONFIG = {
  'oneshape.config.ts': configText(`
    const record = c.object({ n: c.int() });
    export default definePipeline({
      feeds: [defineFeed({ name: 'a', record }), defineFeed({ name: 'strict', record, maxRejects: '25%' })],
      ignore: '**/README.txt',
    });`),
};
const lines = (cwd: string, path: string) =>
  readFileSync(join(cwd, path), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const ARCHIVE = zipOf([
  { name: 'README.txt', content: 'Hello.' },
  { name: 'x.json', content: '{"n":3}' },
]);

test('a folder is read as the pipeline would read it', () => {
  const cwd = writeProject({
    ...CONFIG,
    'drops/a/2024/1.json': '{"n":1}',
    'drops/a/2024/2.zip': ARCHIVE,
    'drops/a/README.txt': 'Hello.',
    'drops/lookups/units.json': '[]',
    'drops/stray.json': '{"n":2}',
  });
  const { status, stdout, stderr } = oneshape(['run', 'drops', '--rejects', 'rejects'], { cwd });
  expect({ status, stdout }).toEqual({ status: 1, stdout: '{"n":1}\n{"n":3}\n' });
  expect(stderr).toContain('Passed over 2 files in drops: a/README.txt, lookups/units.json');
  expect(lines(cwd, 'rejects')).toMatchObject([
    { source: 'drops/stray.json', issues: [{ code: 'no_feed' }] },
  ]);
});

test('past maxRejects a file gives no record, and its neighbour still does', () => {
  const cwd = writeProject({
    ...CONFIG,
    'strict/1.json': '{"n":1}\n{"n":"x"}\n{"n":2}',
    'strict/2.json': '{"n":3}\n{"n":4}\n{"n":"y"}\n{"n":5}',
  });
  const { status, stdout } = oneshape(['run', 'strict', '--rejects', 'rejects', '--receipt', 'receipts'], {
    cwd,
  });
  expect({ status, stdout }).toEqual({ status: 1, stdout: '{"n":3}\n{"n":4}\n{"n":5}\n' });
  expect(lines(cwd, 'receipts')).toMatchObject([
    { status: 'rejected', clean: 0 },
    { status: 'partial', clean: 3, rejected: 1 },
  ]);
  expect(lines(cwd, 'rejects').map(({ raw, issues }) => [issues[0].code, raw])).toEqual([
    ['too_many_rejects', ''],
    ['type', '{"n":"x"}'],
    ['type', '{"n":"y"}'],
  ]);
});

test('an s3:// URI names an object, or a folder of them', async () => {
  const cwd = writeProject(CONFIG);
  const emulator = await startEmulator({ port: 0, workFolder: writeProject() });
  const { s3 } = connect({ region: 'us-east-1', endpoint: emulator.endpoint });
  const env = {
    ...offlineEnvironment(writeProject()),
    AWS_ENDPOINT_URL: emulator.endpoint,
    AWS_REGION: 'us-east-1',
    AWS_ACCESS_KEY_ID: 'local',
    AWS_SECRET_ACCESS_KEY: 'local',
  };
  const run = (uri: string) => runCli(['run', uri], { cwd, env });
  try {
    await s3.send(new CreateBucketCommand({ Bucket: 'drops' }));
    const objects = {
      'in/a/1 +%.json': '{"n":1}',
      'in/a/2.zip': ARCHIVE,
      'in/a/README.txt': 'Hello.',
      'in/ab': '?',
    };
    for (const [key, body] of Object.entries(objects)) await new Bucket(s3, 'drops').write(key, body);

    expect(await run('s3://drops/in/a')).toMatchObject({ code: 0, stdout: '{"n":1}\n{"n":3}\n' });
    expect(await run('s3://drops/in/a/1 +%.json')).toMatchObject({ code: 0, stdout: '{"n":1}\n' });
    expect(await run('s3://drops/out/')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('no file to read'),
    });
  } finally {
    s3.destroy();
    await emulator.stop();
  }
});
