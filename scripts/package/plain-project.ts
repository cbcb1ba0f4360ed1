import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { npmInstall, offline, run, tool, work } from './run.js';

const SAMPLE = '{"id": 1, "tags": "new"}\n{"id": "2", "tags": ["old", "big"]}\n';
const CLEAN = ['{"id":1,"tags":["new"]}', '{"id":2,"tags":["old","big"]}'];
const BUILD_STACK = `new OneshapePipeline(new Stack(new App(), 'Shop'), 'Pipeline', { config: 'oneshape.config.ts' });`;
const APPS = {
  module: `
    import { App, Stack } from 'aws-cdk-lib';
    import { OneshapePipeline } from 'oneshape/cdk';
    ${BUILD_STACK}`,
  commonjs: `
    const { App, Stack } = require('aws-cdk-lib');
    const { OneshapePipeline } = require('oneshape/cdk');
    ${BUILD_STACK}`,
};

/** The commands and the construct, in a JavaScript project of either module type. */
export async function checkPlainProject(name: string, source: Promise<string>): Promise<void> {
  const project = join(work, name);
  mkdirSync(join(project, 'drops/orders'), { recursive: true });
  writeFileSync(join(project, 'drops/orders/orders.ndjson'), SAMPLE);
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  await npmInstall(project, await source, 'aws-cdk-lib', 'constructs');
  for (const [type, app] of Object.entries(APPS)) {
    await run(project, ['npm', 'pkg', 'set', `type=${type}`]);
    await checkCommands(project);
    await checkSynth(project, app);
    console.log(`From the ${name}, with type ${type}: infer, run, dev and cdk synth work.`);
  }
}

async function checkCommands(project: string): Promise<void> {
  const oneshape = (...args: string[]): Promise<string> =>
    run(project, ['node_modules/.bin/oneshape', ...args], offline);
  const lines = (text: string): string[] => text.trim().split('\n');

  writeFileSync(join(project, 'oneshape.config.ts'), await oneshape('infer', 'drops/orders/orders.ndjson'));
  assert.deepEqual(lines(await oneshape('run', 'drops/orders/orders.ndjson')), CLEAN);
  const messages = lines(await oneshape('dev', '--drop', 'drops', '--once'));
  assert.deepEqual(messages.map((message) => JSON.stringify(JSON.parse(message).data)).sort(), CLEAN);
}

async function checkSynth(project: string, app: string): Promise<void> {
  writeFileSync(join(project, 'app.js'), app);
  rmSync(join(project, 'cdk.out'), { recursive: true, force: true });
  const command = `"${process.execPath}" app.js`;
  await run(project, [tool('cdk'), 'synth', '--strict', '--no-notices', '--app', command], offline);
  assert.match(readFileSync(join(project, 'cdk.out/Shop.template.json'), 'utf8'), /PipelineDropBucket/);
}
