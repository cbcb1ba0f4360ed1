import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** Each layer may import the ones after it, never one before it. */
const layers = ['cli', 'infra', 'functions', 'shared'];
const outside = ['test', 'bench', 'scripts', 'examples'];
const forbiddenPackages = {
  functions: '^(aws-cdk-lib|constructs|esbuild|fauxqs|commander)(/|$)',
  shared: '^(@aws-|@smithy/|aws-|constructs$|esbuild$|fauxqs|commander$)',
};

const boundaries = layers.map((layer, rank) => {
  const folders = `^(\\.\\./)+(${[...layers.slice(0, rank), ...outside].join('|')})/`;
  const regex = [folders, forbiddenPackages[layer]].filter(Boolean).join('|');
  const message = `${layer}/ may not import this: imports point from ${layers.join(' to ')}.`;
  return {
    files: [`${layer}/**/*.ts`],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex, message }] }],
      'no-restricted-syntax': [
        'error',
        { selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\x2f')}/]`, message },
      ],
    },
  };
});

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
  ...boundaries,
);
