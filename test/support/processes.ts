import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../../', import.meta.url));
export const bin = join(root, 'dist/cli/main.js');

function node(args, options = {}) {
  return spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8', maxBuffer: 2 ** 28, ...options });
}

export function oneshape(args, options = {}) {
  return node([bin, ...args], options);
}

export function typeCheck(project) {
  return node([join(root, 'node_modules/typescript/bin/tsc'), '-p', project]);
}

/** A folder from which `oneshape` resolves, removed after the file's tests. Gives a function that writes a file in it. */
export function scratch() {
  mkdirSync(join(root, '.oneshape'), { recursive: true });
  const folder = mkdtempSync(join(root, '.oneshape/test-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name, content) => {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    if (content !== undefined) writeFileSync(path, content);
    return path;
  };
}
