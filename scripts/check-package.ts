// Installs the package as a stranger would, outside the checkout, and tries what the docs promise.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { offlineEnvironment } from '../harness/offline.js';
import { root, writeProject } from '../harness/scratch.js';
import { messageOf } from '../shared/errors.js';

const SAMPLE = '{"id": 1, "tags": "new"}\n{"id": "2", "tags": ["old", "big"]}\n';
const CLEAN = ['{"id":1,"tags":["new"]}', '{"id":2,"tags":["old","big"]}'];
const BUILD_STACK = `new OneshapePipeline(new Stack(new App(), 'Shop'), 'Pipeline', { config: 'oneshape.config.ts' });`;
const IMPORTING_APP = `
  import { App, Stack } from 'aws-cdk-lib';
  import { OneshapePipeline } from 'oneshape/cdk';
  ${BUILD_STACK}`;
const REQUIRING_APP = `
  const { App, Stack } = require('aws-cdk-lib');
  const { OneshapePipeline } = require('oneshape/cdk');
  ${BUILD_STACK}`;
const NOT_FOR_CONSUMERS =
  /node_modules\/(aws-cdk-lib|constructs|fauxqs|fastify|commander|esbuild|prettier|oneshape\/dist\/(cli|infra))\//;

const work = writeProject();
const tool = (name: string): string => join(root, 'node_modules/.bin', name);

async function run(cwd: string, [command, ...args]: string[], env = process.env): Promise<string> {
  try {
    return (await promisify(execFile)(command!, args, { cwd, env, maxBuffer: Infinity })).stdout;
  } catch (error) {
    throw new Error(`${messageOf(error)}${(error as { stdout?: string }).stdout ?? ''}`, { cause: error });
  }
}

async function pack(): Promise<string> {
  const printed = await run(root, ['npm', 'pack', '--silent', '--pack-destination', work]);
  return join(work, printed.trim().split('\n').at(-1)!);
}

/** A repository of the files as they are now, so that uncommitted changes are checked too. */
async function gitUrl(): Promise<string> {
  const repository = join(work, 'repository');
  const files = await run(root, ['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const file of files.split('\0')) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(repository, file));
  }
  const identity = [
    '-c',
    'user.name=check',
    '-c',
    'user.email=check@example.com',
    '-c',
    'commit.gpgsign=false',
  ];
  await run(repository, ['git', 'init']);
  await run(repository, ['git', 'add', '--all']);
  await run(repository, ['git', ...identity, 'commit', '--no-verify', '--message', 'Snapshot']);
  return `git+${pathToFileURL(repository).href}`;
}

async function install(name: string, source: string): Promise<string> {
  const project = join(work, name);
  mkdirSync(join(project, 'drops/orders'), { recursive: true });
  writeFileSync(join(project, 'drops/orders/orders.ndjson'), SAMPLE);
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  await run(project, [
    'npm',
    'install',
    '--prefer-offline',
    '--no-audit',
    source,
    'aws-cdk-lib',
    'constructs',
  ]);
  return project;
}

async function checkCommands(project: string): Promise<void> {
  const oneshape = (...args: string[]): Promise<string> =>
    run(project, ['node_modules/.bin/oneshape', ...args]);
  const lines = (text: string): string[] => text.trim().split('\n');

  writeFileSync(join(project, 'oneshape.config.ts'), await oneshape('infer', 'drops/orders/orders.ndjson'));
  assert.deepEqual(lines(await oneshape('run', 'drops/orders/orders.ndjson')), CLEAN);
  const messages = lines(await oneshape('dev', '--drop', 'drops', '--once'));
  assert.deepEqual(messages.map((message) => JSON.stringify(JSON.parse(message).data)).sort(), CLEAN);
}

async function checkSynth(project: string, runner: string, file: string, source: string): Promise<void> {
  writeFileSync(join(project, file), source);
  rmSync(join(project, 'cdk.out'), { recursive: true, force: true });
  const synth = [tool('cdk'), 'synth', '--strict', '--no-notices', '--app', `"${runner}" ${file}`];
  await run(project, synth, offlineEnvironment(join(work, 'cdk-home')));
  assert.match(readFileSync(join(project, 'cdk.out/Shop.template.json'), 'utf8'), /PipelineDropBucket/);
}

async function checkConsumerBundle(project: string): Promise<void> {
  const { metafile } = await build({
    // Every export is kept, so that nothing passes by being left out.
    stdin: { contents: "export * from 'oneshape'; export * from 'oneshape/consumer';", resolveDir: project },
    bundle: true,
    platform: 'node',
    format: 'esm',
    write: false,
    metafile: true,
  });
  const inputs = Object.keys(metafile.inputs);
  assert.ok(inputs.some((input) => input.includes('node_modules/oneshape/dist/functions/consumer/')));
  assert.deepEqual(
    inputs.filter((input) => NOT_FOR_CONSUMERS.test(input)),
    [],
  );
}

async function checkInstalled(name: string, source: string): Promise<string> {
  const project = await install(name, source);
  for (const [type, app] of Object.entries({ module: IMPORTING_APP, commonjs: REQUIRING_APP })) {
    await run(project, ['npm', 'pkg', 'set', `type=${type}`]);
    await checkCommands(project);
    await checkSynth(project, process.execPath, 'app.js', app);
    console.log(`From the ${name}, with type ${type}: infer, run, dev and cdk synth work.`);
  }
  return project;
}

async function checkTarball(): Promise<void> {
  const tarball = await pack();
  await run(work, [tool('publint'), 'run', '--strict', tarball]);
  await run(work, [tool('attw'), '--profile', 'esm-only', '--no-definitely-typed', tarball]);
  console.log('publint and attw find nothing.');

  const project = await checkInstalled('tarball', tarball);
  await checkSynth(project, tool('tsx'), 'app.ts', IMPORTING_APP);
  const strictly = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext'];
  await run(project, [tool('tsc'), ...strictly, 'app.ts', 'oneshape.config.ts']);
  console.log('A TypeScript app that compiles to CommonJS type-checks and synthesizes.');
  await checkConsumerBundle(project);
  console.log("A consumer's bundle holds no CDK, emulator or CLI code.");
}

// Both end before their folder is removed, even if one fails.
const results = await Promise.allSettled([
  checkTarball(),
  gitUrl().then((url) => checkInstalled('git URL', url)),
]);
for (const result of results) {
  if (result.status === 'fulfilled') continue;
  console.error(messageOf(result.reason));
  process.exitCode = 1;
}
