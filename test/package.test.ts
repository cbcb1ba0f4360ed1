import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { build } from 'esbuild';
import ts from 'typescript';
import { c } from 'oneshape';
import { root } from '../harness/scratch.js';

const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

test('the public exports, types included, are these', () => {
  const entries = ['.', './cdk', './consumer'].map((entry) => join(root, exports[entry].types));
  const program = ts.createProgram(entries, { noResolve: true, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const names = entries.map((entry) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)))
      .map(({ name }) => name)
      .sort()
      .join(' '),
  );
  expect(Object.keys(exports)).toEqual(['.', './cdk', './consumer', './package.json']);
  expect(names).toEqual([
    'Context Converter ExactNumber Feed Infer Json Pipeline c convert defineFeed definePipeline parse read stringify',
    'ConsumerOptions FunctionSettings OneshapePipeline OneshapePipelineProps PipelineSubscription',
    'Consumer DecodeOptions RecordEvent createConsumer decodeMessage',
  ]);
  expect(Object.keys(c).sort().join(' ')).toBe(
    'base64 boolean byFields byType constant custom date decimal duration enum flags int json lazy list lookup map number object redacted source string tagged timestamp',
  );
});

test('no module imports itself, by any way round', async () => {
  const entryPoints = [
    'cli/main.ts',
    'infra/main.ts',
    'infra/index.ts',
    'functions/intake/handler.ts',
    'functions/normalize/handler.ts',
    'functions/consumer/index.ts',
  ].map((path) => join(root, path));
  const { metafile } = await build({
    entryPoints,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    write: false,
    metafile: true,
    outdir: 'unused',
  });
  const done = new Set();
  const cycles = [];
  const visit = (path, above) => {
    if (above.includes(path))
      cycles.push([...above.slice(above.indexOf(path)), path].map((one) => relative(root, one)).join(' > '));
    else if (!done.has(path))
      for (const next of metafile.inputs[path]?.imports ?? []) visit(next.path, [...above, path]);
    done.add(path);
  };
  for (const path of Object.keys(metafile.inputs)) visit(path, []);
  expect(done.size).toBeGreaterThan(100);
  expect(cycles).toEqual([]);
});
