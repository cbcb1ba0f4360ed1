import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

declare const afterAll: ((hook: () => void) => void) | undefined;

const folders: string[] = [];

export const root = fileURLToPath(new URL('../', import.meta.url));

function newFolder(parent: string): string {
  mkdirSync(parent, { recursive: true });
  folders.push(realpathSync(mkdtempSync(join(parent, 'oneshape-test-'))));
  return folders.at(-1)!;
}

function place(folder: string, name: string, content?: string | Uint8Array): string {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  if (content !== undefined) writeFileSync(path, content);
  return path;
}

/** A folder from which `oneshape` resolves. Gives a function that names a file in it, and writes it if given content. */
export function scratch(): (name: string, content?: string | Uint8Array) => string {
  const folder = newFolder(join(root, '.oneshape'));
  return (name, content) => place(folder, name, content);
}

/** Writes files, by relative path, into a new folder outside the repository, and gives that folder. */
export function writeProject(files: Record<string, string | Uint8Array> = {}): string {
  const folder = newFolder(tmpdir());
  for (const [name, content] of Object.entries(files)) place(folder, name, content);
  return folder;
}

/** Writes a config module that has `c`, `defineFeed` and `definePipeline` in scope, and gives its path. */
export function writeConfig(body: string, files: Record<string, string | Uint8Array> = {}): string {
  return join(writeProject({ ...files, 'oneshape.config.ts': configText(body) }), 'oneshape.config.ts');
}

export function configText(body: string): string {
  return `import { c, defineFeed, definePipeline } from 'oneshape';\n${body}\n`;
}

function removeFolders(): void {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
}

// Scripts use this module too, and Jest gives its tests no exit event.
if (typeof afterAll === 'function') afterAll(removeFolders);
else process.on('exit', removeFolders);
