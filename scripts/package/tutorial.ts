// Follows docs/tutorial.md: it runs each `sh` block, and waits for the lines of each `text` block.
import assert from 'node:assert/strict';
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { root } from '../../harness/scratch.js';
import { offline, work } from './run.js';
import { tarball } from './sources.js';

const STAYS_UP = /^npx oneshape dev(?!.*--once)/;
/** It exits 1 where there are rejects. */
const FINDS_REJECTS = /^npx oneshape rejects/;
const WAIT_SECONDS = 120;
/** npm needs the machine's own settings. The CDK must find no account among them. */
const ENVIRONMENT = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(?:AWS|CDK)_/.test(name))),
  ...offline,
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
};

export async function checkTutorial(): Promise<void> {
  const page = readFileSync(join(root, 'docs/tutorial.md'), 'utf8')
    .replace(/(?<=install )TARBALL/, await tarball())
    .replace('cdk synth', '$& --no-notices');
  let cwd = join(work, 'tutorial');
  mkdirSync(cwd);
  let printed = '';
  let stack: ChildProcess | undefined;
  const start = (script: string): ChildProcess => {
    const child = spawn('sh', ['-ec', script], {
      cwd,
      env: ENVIRONMENT,
      detached: true,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (printed += text));
    return child;
  };

  try {
    for (const [, language, text] of page.matchAll(/^```(sh|text)\n([^]*?)\n```/gm) as Iterable<
      [string, string, string]
    >) {
      if (language === 'text') {
        for (const line of text.split('\n')) await waitFor(line, () => printed);
        continue;
      }
      printed = '';
      if (STAYS_UP.test(text)) {
        stack = start(text);
        continue;
      }
      const [status] = await once(start(text), 'close');
      assert.equal(status, FINDS_REJECTS.test(text) ? 1 : 0, `The tutorial fails at:\n${text}\n${printed}`);
      cwd = join(cwd, /\bcd (\w+)/.exec(text)?.[1] ?? '');
    }
  } finally {
    if (stack?.exitCode === null) {
      process.kill(-stack.pid!, 'SIGINT');
      await once(stack, 'close');
    }
  }
  console.log('From the tarball, the tutorial goes as it says, from init to replay.');
}

/** In the line, `…` stands for any text. */
async function waitFor(line: string, printed: () => string): Promise<void> {
  const pieces = line.split('…').map((piece) => piece.replace(/[^\w\s]/g, '\\$&'));
  const pattern = new RegExp(pieces.join('.*'));
  for (const deadline = Date.now() + WAIT_SECONDS * 1000; !pattern.test(printed()); await sleep(100))
    assert.ok(Date.now() < deadline, `The tutorial shows ${line}\nbut this was printed:\n${printed()}`);
}
