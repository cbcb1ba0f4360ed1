import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { messageOf } from '../../shared/errors.js';
import { isRecord } from '../../shared/json/js-values.js';
import { paint, say } from '../terminal.js';

const PATH = 'package.json';
const SECTIONS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];
/** Each at the version that oneshape itself is tested with. */
const PACKAGES = [
  '@swc/core',
  '@swc/jest',
  '@types/jest',
  '@types/node',
  'aws-cdk',
  'aws-cdk-lib',
  'constructs',
  'esbuild',
  'jest',
  'tsx',
  'typescript',
];
/** What `npm init` writes, to say that there is no test. */
const NO_TEST = 'echo "Error: no test specified" && exit 1';

type Section = Record<string, string>;
type Manifest = Partial<Record<string, Section>>;

/** The project's `package.json`. It only ever gains entries. */
export class PackageFile {
  private readonly text = existsSync(PATH) ? readFileSync(PATH, 'utf8') : '{\n  "private": true\n}\n';
  private readonly manifest = parse(this.text);

  has(key: string): boolean {
    return key in this.manifest;
  }

  dependsOn(name: string): boolean {
    return SECTIONS.some((section) => this.manifest[section]?.[name] !== undefined);
  }

  runs(script: string, command: string): boolean {
    return this.manifest.scripts?.[script] === command;
  }

  /** Adds the scripts and the project's packages, where it has none of that name. */
  add(wanted: Section): void {
    const before = JSON.stringify(this.manifest);
    const scripts = (this.manifest.scripts ??= {});
    for (const [name, command] of Object.entries(wanted)) {
      if ((scripts[name] ?? NO_TEST) === NO_TEST) scripts[name] = command;
      if (scripts[name] !== command)
        say(paint('yellow', `Kept the script "${name}", which was there already.`));
    }
    const own = createRequire(import.meta.url)('oneshape/package.json') as Manifest;
    const versions = { ...own.dependencies, ...own.devDependencies };
    for (const name of PACKAGES.filter((one) => !this.dependsOn(one)))
      (this.manifest.devDependencies ??= {})[name] = versions[name]!;
    if (JSON.stringify(this.manifest) === before) return;

    const indent = /^[ \t]+(?=")/m.exec(this.text)?.[0] ?? '  ';
    const lineEnd = this.text.includes('\r\n') ? '\r\n' : '\n';
    writeFileSync(PATH, `${JSON.stringify(this.manifest, null, indent)}\n`.replaceAll('\n', lineEnd));
    say(`Added scripts and packages to ${PATH}`);
  }
}

function parse(text: string): Manifest {
  try {
    const manifest: unknown = JSON.parse(text.replace(/^\ufeff/, ''));
    if (!isRecord(manifest)) throw new Error('it is not an object');
    const wrong = ['scripts', ...SECTIONS].find((section) => !isRecord(manifest[section] ?? {}));
    if (wrong) throw new Error(`its "${wrong}" is not an object`);
    return manifest as Manifest;
  } catch (error) {
    throw new Error(`Cannot read ${PATH}: ${messageOf(error)}. Mend it, and run init again.`, {
      cause: error,
    });
  }
}
