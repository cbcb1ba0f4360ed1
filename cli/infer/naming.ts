import { basename, dirname, resolve, sep } from 'node:path';

/** A folder that only divides a feed's drops by time or number: `2024`, `03-05`, `dt=2024-03-05`. */
const PARTITION = /^[\d_.:T-]+Z?$|^\w+=/;
/** A folder that says nothing of where the drops will be. */
const SAMPLES = /^(?:samples?|examples?|fixtures?|data|drops|downloads?|te?mp)$/i;

/** A valid feed name that is as near as can be to the name of a folder or file. */
export function nameFor(text: string): string {
  const name = text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^A-Za-z\d_]+/g, '-')
    .replace(/^[-_]+/, '')
    .slice(0, 64)
    .replace(/-$/, '');
  return name === '' || name === 'lookups' ? 'records' : name;
}

/** The glob of every key under a folder, whatever characters its name has. */
export function globFor(folder: string): string {
  return `${escaped(folder)}/**`;
}

function escaped(text: string): string {
  return text.replace(/[\\*?[\]{}()!+@|"]/g, '\\$&').replace(/[\n\r\u2028\u2029]/g, '?');
}

/** A feed's name for samples at these paths, and its `match` where the default would not take them. */
export function namingFor(
  paths: readonly string[],
  given?: string,
  cwd = process.cwd(),
): { name: string; match?: string | string[] } {
  const files = paths.filter((path) => path !== '-' && !/^\/(?:dev|proc)\//.test(path));
  const folder = sharedFolder(files, cwd);
  const stem = sharedStem(files);
  const name = given ?? nameFor(folder ?? stem);
  const own = `${name}/**`;
  if (folder !== undefined) {
    if (folder === name || folder === 'lookups' || (given !== undefined && SAMPLES.test(folder)))
      return { name };
    return { name, match: given === undefined ? globFor(folder) : [own, globFor(folder)] };
  }
  if (files.length === 0) return { name };
  return { name, match: stem === '' ? '**' : [own, `**/${escaped(stem)}*`] };
}

/** The innermost folder that holds all the files and has a name of its own, unless that is the working directory or above. */
function sharedFolder(files: string[], cwd: string): string | undefined {
  const isUri = files.every((path) => path.startsWith('s3://'));
  const ways = files.map((path) =>
    isUri ? path.split('/').slice(3, -1) : dirname(resolve(cwd, path)).split(sep),
  );
  const here = isUri ? [] : resolve(cwd).split(sep);
  const shared = sharedStart(ways);
  return shared
    .slice(sharedStart([shared, here]).length)
    .findLast((name) => name !== '' && !PARTITION.test(name));
}

/** What the files' names start with, short of any date or serial number. */
function sharedStem(files: string[]): string {
  const words = files.map((path) =>
    basename(path)
      .replace(/\..*|(?:^|[-_ ])\d.*|\d{4}.*/s, '')
      .split(/(?=[-_ ])/),
  );
  return sharedStart(words).join('');
}

function sharedStart([first = [], ...others]: string[][]): string[] {
  const end = first.findIndex((item, i) => others.some((other) => other[i] !== item));
  return end < 0 ? first : first.slice(0, end);
}
