import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { buildSync, type BuildFailure, type BuildOptions } from 'esbuild';
import { toPipeline, type Pipeline } from '../shared/feed/pipeline.js';
import * as library from '../shared/index.js';
import { explainSlip, placeOf } from './config-slips.js';

export interface LoadedConfig {
  pipeline: Pipeline;
  /** The config module's absolute path. */
  path: string;
  /** Every source file that went into it, for watching. */
  files: string[];
}

/**
 * Loads a config module afresh. It is compiled to CommonJS and run by hand because a construct must
 * load it synchronously, `dev` must load it again, and it must share this copy of the library.
 */
export function loadConfig(file: string): LoadedConfig {
  const path = resolve(file);
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) {
    throw new Error(
      `There is no config at ${file}. Give the path of a module that exports a feed or pipeline.`,
    );
  }
  try {
    const { code, files } = compile(path);
    return { pipeline: toPipeline(evaluate(code, path)), path, files };
  } catch (error) {
    throw new Error(`The config ${file} failed to load: ${describe(error, path)}`, { cause: error });
  }
}

/** How esbuild makes the code that `evaluate` takes. */
export function buildOptions(path: string): BuildOptions & { write: false; metafile: true } {
  return {
    entryPoints: [path],
    absWorkingDir: process.cwd(),
    bundle: true,
    write: false,
    metafile: true,
    format: 'cjs',
    platform: 'node',
    external: ['oneshape'],
    logLevel: 'silent',
    define: {
      'import.meta.url': JSON.stringify(pathToFileURL(path).href),
      'import.meta.dirname': JSON.stringify(dirname(path)),
    },
  };
}

function compile(path: string): { code: string; files: string[] } {
  const { outputFiles, metafile } = buildSync(buildOptions(path));
  return { code: outputFiles[0]!.text, files: Object.keys(metafile.inputs).map((input) => resolve(input)) };
}

export function evaluate(code: string, path: string): unknown {
  const requireBeside = createRequire(path);
  const require = (name: string): unknown => (name === 'oneshape' ? library : requireBeside(name));
  const module: { exports: { default?: unknown } } = { exports: {} };
  const run = compileFunction(code, ['module', 'exports', 'require', '__filename', '__dirname'], {
    filename: path,
  });
  run(module, module.exports, require, path, dirname(path));
  return module.exports.default ?? module.exports;
}

function describe(error: unknown, path: string): string {
  const first = (error as Partial<BuildFailure> | null)?.errors?.[0];
  if (first?.text) {
    const at = first.location;
    return at ? `${at.file}:${at.line}:${at.column + 1}: ${first.text}` : first.text;
  }
  // The map is made only now, so that a sound config does not pay for it. Nothing is written.
  const [map] = buildSync({ ...buildOptions(path), sourcemap: 'external', outdir: '.' }).outputFiles;
  const place = placeOf(error, path, map!.text);
  return place ? `${place}: ${explainSlip(error)}` : explainSlip(error);
}
