import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync, type BuildOptions } from 'esbuild';
import { needsCodePages } from '../shared/reader/text/encodings.js';
import type { LoadedConfig } from './config-loader.js';

export type FunctionName = 'intake' | 'normalize';

const HANDLER_FACTORIES = { intake: 'createIntakeHandler', normalize: 'createNormalizeHandler' };

/** The SDK imports these only if the environment holds no credentials, and Lambda's always does. */
const CREDENTIAL_SOURCES_NOT_IN_LAMBDA = [
  ...['http', 'ini', 'process', 'sso', 'web-identity'].map(
    (source) => `@aws-sdk/credential-provider-${source}`,
  ),
  '@smithy/credential-provider-imds',
];

/** How to make one minified ES module for Node out of code that may hold CommonJS. */
export const NODE_BUNDLE = {
  bundle: true,
  minify: true,
  format: 'esm',
  platform: 'node',
  // Lambda runs 24, but the local stack runs the same bundle on whatever Node it has.
  target: 'node20',
  logLevel: 'silent',
  banner: {
    js: "import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);",
  },
} as const satisfies BuildOptions;

/** Writes a function, with the config and our copy of the SDK, to `index.mjs` in the folder. */
export function bundleFunction(name: FunctionName, config: LoadedConfig, folder: string): void {
  const factory = HANDLER_FACTORIES[name];
  const entry = `
    import config from ${JSON.stringify(config.path)};
    import { ${factory} } from ${JSON.stringify(ownModule(`functions/${name}/handler`))};
    export const handler = ${factory}(config, import.meta.url);`;
  const decodesLegacyText = name === 'intake' && config.pipeline.feeds.some(needsCodePages);

  buildSync({
    ...NODE_BUNDLE,
    stdin: { contents: entry, resolveDir: dirname(config.path) },
    outfile: `${folder}/index.mjs`,
    // The SDK's ES modules can be cut down to what is used; its CommonJS build cannot.
    mainFields: ['module', 'main'],
    // The config and the handler must share one copy of the library.
    alias: {
      oneshape: ownModule('shared/index'),
      'oneshape/consumer': ownModule('functions/consumer/index'),
    },
    external: [...CREDENTIAL_SOURCES_NOT_IN_LAMBDA, ...(decodesLegacyText ? [] : ['iconv-lite'])],
    // Escaped, the code pages' tables would take twice the room.
    charset: 'utf8',
  });
}

/** A module of this package. With no extension, esbuild finds it among the sources and in dist/ alike. */
export function ownModule(path: string): string {
  return fileURLToPath(new URL(`../${path}`, import.meta.url));
}
