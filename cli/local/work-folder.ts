import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export interface WorkFolder {
  path: string;
  remove(): void;
}

/** A temporary folder that goes when the process does, even if that is sudden, as on a closed pipe. */
export function createWorkFolder(): WorkFolder {
  const path = mkdtempSync(join(tmpdir(), 'oneshape-'));
  const remove = (): void => {
    process.off('exit', remove);
    rmSync(path, { recursive: true, force: true });
  };
  process.on('exit', remove);
  return { path, remove };
}
