import { writeConfig } from '../../harness/scratch.js';
import { configHash } from '../../infra/config-hash.js';
import { loadConfig } from '../../infra/config-loader.js';

function hashWith(imported: string): string {
  const body = "import { name } from './name.js';\nexport default defineFeed({ name, record: c.json() });";
  return configHash(loadConfig(writeConfig(body, { 'name.ts': imported })));
}

test('the hash follows what the config imports, and neither its folder nor its line ends', () => {
  const hash = hashWith("export const name = 'orders';\n");
  expect(hashWith("export const name = 'orders';\r\n")).toBe(hash);
  expect(hashWith("export const name = 'refunds';\n")).not.toBe(hash);
});
