import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync, type BuildFailure } from 'esbuild';
import { NODE_BUNDLE, ownModule } from '../../infra/bundle.js';
import { messageOf } from '../../shared/errors.js';

export interface ConsumerBundle {
  /** An ES module that exports `handler`. */
  code: string;
  /** The user's own source files that went into it. */
  files: string[];
}

/** Bundles a user's Lambda as a deploy would, so that it may be TypeScript, an ES module or CommonJS. */
export function bundleConsumer(file: string): ConsumerBundle {
  const path = resolve(file);
  if (!statSync(path, { throwIfNoEntry: false })?.isFile())
    throw new Error(`There is no consumer at ${file}. Give the path of a module that exports \`handler\`.`);
  try {
    const { outputFiles, metafile } = buildSync({
      ...NODE_BUNDLE,
      stdin: { contents: `export { handler } from ${JSON.stringify(path)};`, resolveDir: dirname(path) },
      absWorkingDir: process.cwd(),
      minify: false,
      write: false,
      metafile: true,
      alias: {
        oneshape: ownModule('shared/index'),
        'oneshape/consumer': ownModule('functions/consumer/index'),
      },
      // Lambda brings the SDK, so a consumer's project need not have it.
      nodePaths: createRequire(import.meta.url).resolve.paths('@aws-sdk/client-s3') ?? [],
      define: {
        __dirname: JSON.stringify(dirname(path)),
        'import.meta.dirname': JSON.stringify(dirname(path)),
        'import.meta.url': JSON.stringify(pathToFileURL(path).href),
      },
    });
    const own = Object.keys(metafile.inputs).filter((input) => !/^<|(^|\/)node_modules\//.test(input));
    return { code: outputFiles[0]!.text, files: own.map((input) => resolve(input)) };
  } catch (error) {
    throw new Error(`The consumer ${file} failed to build: ${describe(error)}`, { cause: error });
  }
}

function describe(error: unknown): string {
  const { text, location } = (error as Partial<BuildFailure>).errors?.[0] ?? {};
  if (location?.file === '<stdin>') return 'it must export `handler`.';
  return location ? `${location.file}:${location.line}:${location.column + 1}: ${text}` : messageOf(error);
}
