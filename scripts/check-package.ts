// Installs the package as a stranger would, outside the checkout, and tries what the docs promise.
// Takes the names of the checks to run; by default, all.
import { messageOf } from '../shared/errors.js';
import { checkCdkProject } from './package/cdk-project.js';
import { checkInitProject } from './package/init-project.js';
import { checkManifest } from './package/manifest.js';
import { checkPlainProject } from './package/plain-project.js';
import { tarball } from './package/sources.js';
import { checkTutorial } from './package/tutorial.js';

const CHECKS: Record<string, () => Promise<void>> = {
  manifest: checkManifest,
  cdk: checkCdkProject,
  tarball: () => checkPlainProject('tarball', tarball()),
  init: checkInitProject,
  tutorial: checkTutorial,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CHECKS);
// All end before their folder is removed, even if one fails.
const results = await Promise.allSettled(
  names.map(async (name) => {
    const check = CHECKS[name];
    if (!check) throw new Error(`There is no check "${name}". Use ${Object.keys(CHECKS).join(', ')}.`);
    await check();
  }),
);
for (const result of results) {
  if (result.status === 'fulfilled') continue;
  console.error(messageOf(result.reason));
  process.exitCode = 1;
}
