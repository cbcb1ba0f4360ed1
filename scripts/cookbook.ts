/** Writes docs/cookbook.md from examples/recipes. With `--check`, fails if that page is stale. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pretty } from '../cli/pretty.js';
import { loadConfig } from '../infra/config-loader.js';
import { lookupsBeside } from '../infra/lookup-files.js';
import { runExample } from '../shared/engine/examples.js';

const FOLDER = 'examples/recipes';
const PAGE = 'docs/cookbook.md';

interface Recipe {
  group: string;
  symptom: string;
  section: string;
}

function block(title: string, language: string, text: string): string {
  return `${title}\n\n\`\`\`${language}\n${text.trim()}\n\`\`\``;
}

function readRecipe(file: string): Recipe {
  const path = join(FOLDER, file);
  const source = readFileSync(path, 'utf8');
  const [, comment, code] = /^\/\*\*\n([^]*?)\n \*\/\n([^]*)$/.exec(source)!;
  const [symptom, problem, group] = comment!.replace(/^ \* ?/gm, '').split('\n\n') as [
    string,
    string,
    string,
  ];
  const feed = loadConfig(path).pipeline.feeds[0]!;
  const example = feed.examples[0]!;
  const readLookup = lookupsBeside(path);
  const { clean, rejects } = runExample(feed, example, readLookup);

  const section = [
    `### ${symptom}`,
    `${problem.replace(/[<$_[\]#&]/g, '\\$&')} ([source](../${path}))`,
    block('Raw:', 'text', example.drop),
    ...feed.lookups.map((name) =>
      block(`\`lookups/${name}\`:`, 'text', Buffer.from(readLookup(name)).toString()),
    ),
    block('Feed:', 'ts', code!.replace(/^ {2}examples: \[[^]*(?=^\}\);)/m, '')),
    block('Clean:', 'json', clean.map(pretty).join('\n')),
  ];
  const issues = rejects.flatMap(({ index, issues }) =>
    issues.map(({ path: at, message }) => `record ${index}${at && `, ${at}`}: ${message}`),
  );
  if (issues.length > 0) section.push(block('Rejected:', 'text', issues.join('\n')));
  return { group: group.replace('@group ', ''), symptom, section: section.join('\n\n') };
}

function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');
}

const recipes = readdirSync(FOLDER)
  .filter((file) => file.endsWith('.ts'))
  .sort()
  .map(readRecipe);
const groups = [...new Set(recipes.map(({ group }) => group))]
  .sort()
  .map((name) => ({ name, members: recipes.filter(({ group }) => group === name) }));
const page = `${[
  '# Cookbook',
  'Find your symptom, and copy its feed. `npm run cookbook` writes this page by running the files in `examples/recipes`.',
  ...groups.map(
    ({ name, members }) =>
      `**${name}**\n\n${members.map(({ symptom }) => `- [${symptom}](#${anchorOf(symptom)})`).join('\n')}`,
  ),
  ...groups.flatMap(({ name, members }) => [`## ${name}`, ...members.map(({ section }) => section)]),
].join('\n\n')}\n`;

if (!process.argv.includes('--check')) {
  writeFileSync(PAGE, page);
} else if (readFileSync(PAGE, 'utf8') !== page) {
  console.error(`${PAGE} is stale. Run: npm run cookbook`);
  process.exitCode = 1;
}
