import { posix, relative, sep } from 'node:path';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** In each of these folders, an entry may import the ones after it, never one before it. That goes for types too. */
const ORDERS = {
  '': 'test scripts bench harness examples cli infra functions shared',
  'shared/':
    'index library engine feed converters dialects time numbers fields core reader path option-checks json issue limits errors',
  'shared/reader/': 'parts read-drop recovery records scanning text',
};
const FORBIDDEN_PACKAGES = {
  functions: /^(aws-cdk-lib|constructs|esbuild|fauxqs|commander)(\/|$)/,
  shared: /^(@aws-|@smithy\/|aws-|constructs$|esbuild$|fauxqs|commander$)/,
};

/** Why a file may not import something, if so. */
function faultOf(file, specifier) {
  const from = relative(import.meta.dirname, file).replaceAll(sep, '/');
  const [top] = from.split('/');
  if (!specifier.startsWith('.'))
    return FORBIDDEN_PACKAGES[top]?.test(specifier) && `${top}/ may not import ${specifier}.`;
  const to = posix.join(from, '..', specifier);
  for (const [folder, text] of Object.entries(ORDERS)) {
    if (!from.startsWith(folder) || !to.startsWith(folder)) continue;
    const order = text.split(' ');
    const [own, other] = [from, to].map((path) => path.slice(folder.length).split(/[/.]/)[0]);
    const unlisted = [own, other].find((name) => !order.includes(name));
    if (unlisted && folder) return `Give ${folder}${unlisted} its place in the order, in eslint.config.js.`;
    if (!unlisted && order.indexOf(other) < order.indexOf(own))
      return `${folder}${own} may not import ${folder}${other}. The order is: ${text}.`;
  }
  return undefined;
}

const importOrder = {
  create: (context) => ({
    '[source.type="Literal"]'({ source }) {
      const message = faultOf(context.filename, source.value);
      if (message) context.report({ node: source, message });
    },
  }),
};

export default defineConfig(
  { ignores: ['dist', 'cdk.out', '.oneshape'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['**/*.ts'],
    ignores: ['test/**'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
    },
  },
  {
    files: ['**/*.ts'],
    plugins: { layers: { rules: { order: importOrder } } },
    rules: { 'layers/order': 'error' },
  },
);
