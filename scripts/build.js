// The second half of the build, after tsc.
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import { buildSync } from 'esbuild';

const COMMONJS = {
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  define: { 'import.meta.url': 'ownUrl' },
  banner: { js: `'use strict';\nconst ownUrl = require('node:url').pathToFileURL(__filename).href;` },
};

function write(path, text) {
  mkdirSync(posix.dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/**
 * Loading a hundred small modules takes longer than converting most files, so `run` becomes one. It is
 * CommonJS because the runtime inlines the constants of a function's scope, but not those of a module's.
 */
function bundleRun() {
  buildSync({
    ...COMMONJS,
    entryPoints: ['cli/run/run.ts'],
    outfile: 'dist/cli/run/bundle.cjs',
    minifySyntax: true,
  });
  write(
    'dist/cli/run/run.js',
    `import { createRequire } from 'node:module';
export const { run } = createRequire(import.meta.url)('./bundle.cjs');
`,
  );
}

/**
 * For loaders that cannot require an ES module, such as Jest's. Node and bundlers can, and package.json sends
 * them to the ES modules, so that no program has two copies of a class. For the same reason all entries
 * share one bundle, in which each starts only when it is asked for.
 */
function bundleCommonJs(entries) {
  const loaders = entries.map((entry) => `exports['${entry}'] = () => require('./${entry}.ts');`);
  buildSync({
    ...COMMONJS,
    stdin: { contents: loaders.join('\n'), resolveDir: '.', sourcefile: 'entries.cjs' },
    // One folder down, as infra/ is, which finds the Lambdas' modules from its own place.
    outfile: 'dist/cjs/bundle.js',
    // Jest allows import() only behind a flag.
    supported: { 'dynamic-import': false },
  });
  write('dist/cjs/package.json', '{ "type": "commonjs" }\n');
  for (const entry of entries) {
    const bundle = posix.relative(posix.dirname(entry), 'bundle.js');
    write(`dist/cjs/${entry}.js`, `module.exports = require('${bundle}')['${entry}']();\n`);
  }
}

/** The types too exist once. They are CommonJS, since both kinds of module can import that. */
function pointAtTypes(entry) {
  const folder = posix.dirname(entry);
  const types = readFileSync(`dist/cjs/${entry}.d.ts`, 'utf8').replace(/(?<= from ['"])\.[^'"]+/g, (path) =>
    posix.relative(folder, posix.join('cjs', folder, path)),
  );
  write(`dist/${entry}.d.ts`, types);
}

const ENTRIES = ['shared/index', 'infra/index', 'functions/consumer/index'];

chmodSync('dist/cli/main.js', 0o755);
bundleRun();
bundleCommonJs(ENTRIES);
ENTRIES.forEach(pointAtTypes);
rmSync('dist/cjs/cli', { recursive: true, force: true });
