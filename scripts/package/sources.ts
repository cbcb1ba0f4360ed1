// What a user can give to `npm install`. Each is made once, however many checks ask for it.
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from '../../harness/scratch.js';
import { run, work } from './run.js';

let packed: Promise<string> | undefined;
let committed: Promise<string> | undefined;

export function tarball(): Promise<string> {
  return (packed ??= pack());
}

/** A repository of the files as they are now, so that uncommitted changes are checked too. */
export function gitUrl(): Promise<string> {
  return (committed ??= commit());
}

async function pack(): Promise<string> {
  const printed = await run(root, ['npm', 'pack', '--silent', '--pack-destination', work]);
  return join(work, printed.trim().split('\n').at(-1)!);
}

async function commit(): Promise<string> {
  const repository = join(work, 'repository');
  const files = await run(root, ['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const file of files.split('\0')) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(repository, file));
  }
  const identity = ['user.name=check', 'user.email=check@example.com', 'commit.gpgsign=false'].flatMap(
    (setting) => ['-c', setting],
  );
  await run(repository, ['git', 'init']);
  await run(repository, ['git', 'add', '--all']);
  await run(repository, ['git', ...identity, 'commit', '--no-verify', '--message', 'Snapshot']);
  return `git+${pathToFileURL(repository).href}`;
}
