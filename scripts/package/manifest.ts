import { run, tool, work } from './run.js';
import { tarball } from './sources.js';

/** Whether every kind of resolver finds code and types that agree. */
export async function checkManifest(): Promise<void> {
  await run(work, [tool('publint'), 'run', '--strict', await tarball()]);
  await run(work, [tool('attw'), '--no-definitely-typed', await tarball()]);
  console.log('publint and attw find nothing.');
}
