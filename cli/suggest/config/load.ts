import { readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { build, type Loader } from 'esbuild';
import { buildOptions, evaluate } from '../../../infra/config-loader.js';
import { toPipeline, type Pipeline } from '../../../shared/feed/pipeline.js';
import { applyEdits, SourceFile, type Edit, type Syntax } from './source-file.js';

/** The modules that have been edited in memory, by path. */
export type Texts = ReadonlyMap<string, string>;

/** A call in the user's source. */
export interface Site {
  file: SourceFile;
  node: Syntax;
}

/** Makes a call of the config's on its behalf. */
export type Intercept = (
  site: Site,
  callee: (...args: unknown[]) => unknown,
  receiver: unknown,
  args: unknown[],
) => unknown;

const HOOK = '__oneshapeCall';

/** Loads a config as it would be with some texts. With `intercept`, the calls in the user's own modules go through that. */
export async function loadEdited(path: string, texts: Texts, intercept?: Intercept): Promise<Pipeline> {
  const sites: Site[] = [];
  const { outputFiles } = await build({
    ...buildOptions(path),
    banner: {
      js: `module.exports.default = (${HOOK}) => { const module = { exports: {} }, exports = module.exports;`,
    },
    footer: { js: 'return module.exports.default ?? module.exports; };' },
    plugins: [
      {
        name: 'edited',
        setup: ({ onLoad }) =>
          onLoad({ filter: /\.[cm]?[jt]s$/ }, ({ path: module }) => {
            if (/[\\/]node_modules[\\/]/.test(module)) return undefined;
            const text = texts.get(module) ?? readFileSync(module, 'utf8');
            const contents = intercept ? instrumented(new SourceFile(module, text), sites) : text;
            return { contents, loader: extname(module).slice(-2) as Loader };
          }),
      },
    ],
  });
  const hook = (id: number, target: unknown, method?: string) => {
    const callee = (
      method === undefined ? target : (target as Record<string, unknown>)[method]
    ) as () => unknown;
    return (...args: unknown[]) =>
      intercept!(sites[id]!, callee, method === undefined ? undefined : target, args);
  };
  return toPipeline((evaluate(outputFiles[0]!.text, path) as (call: typeof hook) => unknown)(hook));
}

/** `a.b(…)` becomes `hook(id, a, 'b')(…)`, and `f(…)` becomes `hook(id, f)(…)`. */
function instrumented(file: SourceFile, sites: Site[]): string {
  const edits = file.nodes.flatMap((node): Edit[] => {
    const callee = node.type === 'CallExpression' && !isInOptionalChain(node) ? node.callee! : undefined;
    const isFunction = callee?.type === 'Identifier' && callee.name !== 'require' && callee.name !== 'eval';
    const isMethod =
      callee?.property?.type === 'Identifier' && !callee.computed && callee.object!.type !== 'Super';
    if (!callee || !(isFunction || isMethod)) return [];
    const [start, end] = callee.range;
    const opening = { start, end: start, text: `${HOOK}(${sites.push({ file, node }) - 1}, `, rank: -end };
    if (isFunction) return [opening, { start: end, end, text: ')' }];
    const dot = file.text.lastIndexOf('.', callee.property!.range[0]);
    return [opening, { start: dot, end, text: `, '${callee.property!.name}')` }];
  });
  return applyEdits(file.text, edits);
}

function isInOptionalChain({ parent }: Syntax): boolean {
  return !!parent && (parent.type === 'ChainExpression' || isInOptionalChain(parent));
}
