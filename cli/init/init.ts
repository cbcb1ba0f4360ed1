import { lstatSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, sep } from 'node:path';
import { loadConfig } from '../../infra/config-loader.js';
import { formatSource } from '../infer/print.js';
import { causeOfFileError } from '../input-files.js';
import { paint, printable, say, shellWord } from '../terminal.js';
import { countSamples, inferFeeds } from './feeds.js';
import { PackageFile } from './package-file.js';
import { CONFIG, configSource, projectFiles, STARTER_SAMPLE } from './templates.js';

const USUAL_FOLDER = 'drops';

/** The `init` command. Whatever can be wrong with the samples or `package.json` is found before a file is written. */
export async function init(givenFolder: string | undefined): Promise<void> {
  const folder = (givenFolder ?? USUAL_FOLDER).replaceAll(sep, '/').replace(/(?<=.)\/+$/, '');
  const packageFile = new PackageFile();
  if (givenFolder === undefined && !exists(folder) && !exists(CONFIG))
    create(`${folder}/orders/sample.ndjson`, STARTER_SAMPLE);

  // A config that is there already says what the other files must fit.
  const feeds = exists(CONFIG) ? [] : await inferFeeds(folder);
  create(CONFIG, feeds.length > 0 ? await formatSource(configSource(feeds)) : '');
  const { pipeline } = loadConfig(CONFIG);
  const subscription = Object.keys(pipeline.subscriptions)[0]!;
  const files = projectFiles({
    folderName: basename(process.cwd()),
    subscription,
    hasFeedsType: feeds.length > 0,
    samples: exists(folder) ? await countSamples(pipeline, folder) : [],
  });
  // Jest refuses to run where it finds two configs.
  if (packageFile.has('jest') || readdirSync('.').some((name) => name.startsWith('jest.config.')))
    delete files['jest.config.cjs'];
  for (const [path, text] of Object.entries(files))
    create(path, /\.(?:ts|cjs)$/.test(path) ? await formatSource(text) : text);

  const drops = exists(folder) ? ` --drop ${shellWord(folder)}` : '';
  const dev = `oneshape dev${drops} --consumer ${subscription}=consumer.ts`;
  packageFile.add({ test: 'jest', typecheck: 'tsc', dev, deploy: 'cdk deploy' });
  showNextSteps(packageFile, dev);
}

/** A link that leads nowhere counts too: writing would go through it. */
function exists(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

function create(path: string, text: string): void {
  if (exists(path)) return say(paint('yellow', `Kept ${printable(path)}, which was there already.`));
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { flag: 'wx' });
  } catch (error) {
    throw new Error(`Cannot write ${path}: ${causeOfFileError(error)}.`, { cause: error });
  }
  say(`Wrote ${printable(path)}`);
}

function showNextSteps(packageFile: PackageFile, dev: string): void {
  const steps: [command: string, purpose: string][] = [
    packageFile.dependsOn('oneshape')
      ? ['npm install', 'install the packages']
      : ['npm install TARBALL_OR_GIT_URL', 'install oneshape itself, and the other packages'],
    [packageFile.runs('test', 'jest') ? 'npm test' : 'npx jest', 'test the feeds and the consumer'],
    [`npx ${dev} ${dev.includes(' --drop ') ? '--once' : ''}`, 'run the whole pipeline on this machine'],
    ['npx cdk synth', 'build the stack, with no AWS account'],
    ['npx cdk deploy', 'deploy it; a new account or region needs `npx cdk bootstrap` first'],
  ];
  say(`\nRead ${CONFIG}: its comments say what the samples left open. Then:`);
  for (const [command, purpose] of steps) say(`${paint('dim', `  # ${purpose}`)}\n  ${printable(command)}`);
}
