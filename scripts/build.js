// The second half of the build, after tsc.
import { chmodSync, writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';

chmodSync('dist/cli/main.js', 0o755);

// Loading a hundred small modules takes longer than converting most files, so `run` becomes one. It is
// CommonJS because the runtime inlines the constants of a function's scope, but not those of a module's.
buildSync({
  entryPoints: ['cli/run/run.ts'],
  outfile: 'dist/cli/run/bundle.cjs',
  bundle: true,
  minifySyntax: true,
  packages: 'external',
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  define: { 'import.meta.url': '__filename' },
});
writeFileSync(
  'dist/cli/run/run.js',
  `import { createRequire } from 'node:module';
export const { run } = createRequire(import.meta.url)('./bundle.cjs');
`,
);
