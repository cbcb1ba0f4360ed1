import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

declare const afterAll: ((hook: () => void) => void) | undefined;

const folders: string[] = [];

/** Writes files, by relative path, into a new temporary folder, and gives that folder. */
export function writeProject(files: Record<string, string | Uint8Array>): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'oneshape-test-')));
  folders.push(folder);
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** Writes a config module that has `c`, `defineFeed` and `definePipeline` in scope, and gives its path. */
export function writeConfig(body: string, files: Record<string, string | Uint8Array> = {}): string {
  return join(writeProject({ ...files, 'oneshape.config.ts': configText(body) }), 'oneshape.config.ts');
}

export function configText(body: string): string {
  return `import { c, defineFeed, definePipeline } from 'oneshape';\n${body}\n`;
}

function removeProjects(): void {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
}

// Scripts use this module too, and Jest gives its tests no exit event.
if (typeof afterAll === 'function') afterAll(removeProjects);
else process.on('exit', removeProjects);
