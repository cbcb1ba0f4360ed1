import { readdirSync, realpathSync, statSync, type Stats } from 'node:fs';
import { join } from 'node:path';

interface FolderFile {
  path: string;
  /** Its path within the folder, with forward slashes. */
  key: string;
  stats: Stats;
}

/** Every file under a folder, by name. Links are followed, but not back into a folder on the way. */
export function* filesUnder(folder: string, keyStart = '', above: string[] = []): Generator<FolderFile> {
  const real = realpathSync(folder);
  if (above.includes(real)) return;
  for (const name of readdirSync(folder).sort()) {
    const [path, key] = [join(folder, name), keyStart + name];
    const stats = statSync(path);
    if (stats.isDirectory()) yield* filesUnder(path, `${key}/`, [...above, real]);
    else if (stats.isFile()) yield { path, key, stats };
  }
}
