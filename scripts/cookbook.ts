/** Writes docs/cookbook.md, and a page for each group, from examples/recipes. With `--check`, fails if one is stale. */
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pretty } from '../cli/pretty.js';
import { loadConfig } from '../infra/config-loader.js';
import { lookupsBeside } from '../infra/lookup-files.js';
import { runExample } from '../shared/engine/examples.js';

const FOLDER = 'examples/recipes';
const INDEX = 'docs/cookbook.md';
const PAGES = 'docs/cookbook';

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
    `## ${symptom}`,
    `${problem.replace(/[<$_[\]#&]/g, '\\$&')} ([source](../../${path}))`,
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
const groups = [...new Set(recipes.map(({ group }) => group))].sort().map((name) => ({
  name,
  file: `${anchorOf(name)}.md`,
  members: recipes.filter(({ group }) => group === name),
}));
const pages = new Map<string, string[]>(
  groups.map(({ name, file, members }) => [
    `${PAGES}/${file}`,
    [`# ${name}`, 'A page of the [cookbook](../cookbook.md).', ...members.map(({ section }) => section)],
  ]),
).set(INDEX, [
  '# Cookbook',
  'Find your symptom, and copy its feed. Each recipe shows raw records, the feed, and what comes out. `npm run cookbook` writes these pages by running the files in `examples/recipes`.',
  ...groups.flatMap(({ name, file, members }) => [
    `## ${name}`,
    members.map(({ symptom }) => `- [${symptom}](cookbook/${file}#${anchorOf(symptom)})`).join('\n'),
  ]),
]);

mkdirSync(PAGES, { recursive: true });
for (const path of new Set([...pages.keys(), ...readdirSync(PAGES).map((file) => `${PAGES}/${file}`)])) {
  const text = pages.get(path)?.join('\n\n').concat('\n');
  if (text === (existsSync(path) ? readFileSync(path, 'utf8') : undefined)) continue;
  if (process.argv.includes('--check')) {
    console.error(`${path} is stale. Run: npm run cookbook`);
    process.exitCode = 1;
  } else if (text === undefined) rmSync(path);
  else writeFileSync(path, text);
}
