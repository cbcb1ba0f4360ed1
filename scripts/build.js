// The second half of the build, after tsc.
import { chmodSync } from 'node:fs';
import { buildSync } from 'esbuild';

chmodSync('dist/cli/main.js', 0o755);

// Loading a hundred small modules takes longer than converting most files, so `run` becomes one.

buildSync({
  entryPoints: ['cli/run/run.ts'],
  outfile: 'dist/cli/run/run.js',
  bundle: true,
  // This writes constants into the hot loops, where a bundle would otherwise make them variables.
  minifySyntax: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node20',
});
