import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ENVIRONMENT } from '../../functions/settings.js';
import { writeConfig, writeProject } from '../../harness/scratch.js';
import { bundleFunction, type FunctionName } from '../../infra/bundle.js';
import { loadConfig } from '../../infra/config-loader.js';

const feed = (options = '') =>
  `defineFeed({ name: 'orders', record: c.object({ id: c.int() }), ${options} })`;

function bundle(name: FunctionName, config: string): { file: string; bytes: Buffer } {
  const folder = writeProject({});
  bundleFunction(name, loadConfig(config), folder);
  const file = join(folder, 'index.mjs');
  return { file, bytes: readFileSync(file) };
}

describe.each(['intake', 'normalize'] as const)('the %s bundle', (name) => {
  test('is under 1 MB, and holds the code pages only if it has to decode them', () => {
    const plain = bundle(name, writeConfig(`export default ${feed()};`)).bytes;
    const legacy = bundle(name, writeConfig(`export default ${feed("encoding: 'shift_jis'")};`)).bytes;
    expect(plain.length).toBeLessThan(1_000_000);
    expect(legacy.length).toBeLessThan(1_000_000);
    expect(legacy.length - plain.length > 100_000).toBe(name === 'intake');
  });

  test('is the same wherever the config lies, so an unchanged function is not deployed again', () => {
    const [here, there] = [1, 2].map(() => bundle(name, writeConfig(`export default ${feed()};`)).bytes);
    expect(here.equals(there)).toBe(true);
  });
});

test.each([
  ['module.exports', `module.exports = ${feed()};`],
  ['exports.default', `exports.__esModule = true; exports.default = ${feed()};`],
])('a CommonJS config that sets %s loads far from any node_modules', (_form, code) => {
  const folder = writeProject({
    'it\'s "a" config.cjs': `const { c, defineFeed } = require('oneshape'); ${code}`,
  });
  const { file } = bundle('normalize', join(folder, 'it\'s "a" config.cjs'));

  const env = Object.fromEntries(Object.values(ENVIRONMENT).map((variable) => [variable, '{}']));
  const script = 'import(process.argv[1]).then(({ handler }) => console.log(typeof handler))';
  const printed = execFileSync(process.execPath, ['--no-warnings', '-e', script, file], {
    env,
    encoding: 'utf8',
  });
  expect(printed).toBe('function\n');
});
