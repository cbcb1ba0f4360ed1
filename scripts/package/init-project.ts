import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../harness/scratch.js';
import { npmInstall, offline, run, work } from './run.js';
import { gitUrl } from './sources.js';

/** What `init` writes works with no edit, in a package of either module type. The tutorial starts the same way, from the tarball. */
export async function checkInitProject(): Promise<void> {
  const project = join(work, 'init');
  cpSync(join(root, 'examples/orders/drops'), join(project, 'drops'), { recursive: true });
  mkdirSync(join(project, 'drops/Other shop'));
  writeFileSync(join(project, 'drops/Other shop/2024-03-05.json'), '[{"id": 1, "tags": "new"}]');
  writeFileSync(join(project, 'drops/README.txt'), 'No drop.');
  const here = (...command: string[]): Promise<string> => run(project, command, offline);

  await npmInstall(project, await gitUrl());
  await here('node_modules/.bin/oneshape', 'init', 'drops');
  await npmInstall(project);
  const messages = await here('node_modules/.bin/oneshape', 'dev', '--drop', 'drops', '--once');
  assert.equal(messages.trim().split('\n').length, 5);
  await here('npm', 'run', 'dev', '--', '--once');

  for (const type of ['commonjs', 'module']) {
    if (type === 'module') await here('npm', 'pkg', 'set', 'type=module');
    await here('npm', 'test');
    await here('npm', 'run', 'typecheck');
    await here('node_modules/.bin/cdk', 'synth', '--strict', '--no-notices', '--quiet');
    assert.match(
      readFileSync(join(project, 'cdk.out/Init.template.json'), 'utf8'),
      /PipelineDropBucket[^]*"Consumer/,
    );
    console.log(
      `From the git URL, with type ${type}: what init wrote passes its test, type-checks and synthesizes.`,
    );
  }
}
