import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { build } from 'esbuild';
import ts from 'typescript';
import { c } from 'oneshape';
import { root } from '../harness/scratch.js';

const readJson = (file) => JSON.parse(readFileSync(join(root, file), 'utf8'));
const { exports, dependencies } = readJson('package.json');

/** The files that have code in the bundle of a program that uses the built package. */
async function bundled(contents) {
  const { metafile } = await build({
    stdin: { contents, resolveDir: root },
    absWorkingDir: root,
    // Our own tsconfig.json would lead to the sources.
    tsconfigRaw: '{}',
    bundle: true,
    platform: 'node',
    format: 'esm',
    write: false,
    metafile: true,
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  return Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0 && path !== '<stdin>');
}
const packagesOf = (paths) => [
  ...new Set(paths.flatMap((path) => /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? [])),
];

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

describe('a bundle', () => {
  const NOT_SHARED = /^dist\/(?!shared\/)/;

  test.each(['c, defineFeed, convert, stringify', 'c, parse'])(
    'of %s holds no AWS, archive or command-line code',
    async (names) => {
      const paths = await bundled(`export { ${names} } from 'oneshape';`);
      expect(paths).toContain('dist/shared/converters/object.js');
      expect(paths.filter((path) => NOT_SHARED.test(path) || /\/zip\/|decompress/.test(path))).toEqual([]);
      expect(packagesOf(paths)).toEqual([]);
    },
  );

  test('of read adds what unpacks and decodes a drop', async () => {
    const paths = await bundled("export * from 'oneshape';");
    expect(paths.filter((path) => NOT_SHARED.test(path))).toEqual([]);
    expect(packagesOf(paths)).toEqual(expect.arrayContaining(['yauzl', 'iconv-lite']));
    expect(packagesOf(paths).filter((name) => /aws|smithy|commander|esbuild|prettier/.test(name))).toEqual(
      [],
    );
  });

  test('of a consumer holds no CDK, emulator or command-line code', async () => {
    const paths = await bundled("export * from 'oneshape'; export * from 'oneshape/consumer';");
    expect(paths).toContain('dist/functions/consumer/create-consumer.js');
    const unwanted =
      /^dist\/(cli|infra)\/|node_modules\/(aws-cdk-lib|constructs|fauxqs|fastify|commander|esbuild|prettier)\//;
    expect(paths.filter((path) => unwanted.test(path))).toEqual([]);
  });

  test('of a program that both imports and requires has one copy', async () => {
    const paths = await bundled("export { c } from 'oneshape'; console.log(require('oneshape').c);");
    expect(paths.filter((path) => /exact-number|^dist\/cjs/.test(path))).toEqual([
      'dist/shared/json/exact-number.js',
    ]);
  });
});

test('under Node, import and require give the same classes', () => {
  const program =
    "import('oneshape').then((all) => console.log(all.ExactNumber === require('oneshape').ExactNumber))";
  expect(execFileSync(process.execPath, ['-e', program], { cwd: root, encoding: 'utf8' })).toMatch('true');
});

test('an install gets the SDK clients that these tests ran with', () => {
  const { packages } = readJson('package-lock.json');
  const clients = Object.entries(packages).flatMap(([path, { version, dev }]) =>
    dev ? [] : (/@aws-sdk\/client-[^/]+$/.exec(path)?.map((name) => [name, version]) ?? []),
  );
  expect(clients.length).toBeGreaterThan(1);
  expect(clients.map(([name]) => [name, dependencies[name]])).toEqual(clients);
});
