import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { c } from 'oneshape';
import { oneshape, typeCheck } from '../harness/cli.js';
import { root, scratch } from '../harness/scratch.js';

const file = scratch();
const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'), { recursive: true }).flatMap((name) =>
    name.endsWith('.md') ? `docs/${name}` : [],
  ),
];
const read = (page) => readFileSync(join(root, page), 'utf8');
const blocks = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm'))].map(([, code]) => code);

test('every TypeScript block type-checks, as if it stood in the root folder', () => {
  const written = pages.flatMap((page) =>
    blocks(page, 'ts').map((code, i) =>
      file(`blocks/${page.replaceAll('/', '-')}-${i}.ts`, code.replaceAll("from './", "from '../../../")),
    ),
  );
  expect(written.length).toBeGreaterThan(62);
  expect(
    typeCheck(file('blocks/tsconfig.json', '{ "extends": "../../../tsconfig.json", "include": ["*.ts"] }')),
  ).toMatchObject({ stdout: '', status: 0 });
});

test("the README's feed makes its raw record into its clean one", () => {
  const [input, clean] = blocks('README.md', 'json');
  const { stdout } = oneshape(['run', '-', '--config', file('readme.ts', blocks('README.md', 'ts')[0])], {
    input,
  });
  expect(JSON.parse(stdout)).toEqual(JSON.parse(clean));
});

test.each(pages)('the links of %s lead somewhere', (page) => {
  const prose = read(page).replace(/```[^]*?```/g, '');
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, path, anchor]) => {
    const target = path === '' ? page : join(dirname(page), path);
    if (!existsSync(join(root, target))) return true;
    const anchors = read(target)
      .match(/^#+ .*/gm)
      ?.map((heading) =>
        heading
          .toLowerCase()
          .replace(/^#+ |[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
    return anchor !== '' && !anchors.includes(anchor);
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('the reference names every converter, source, method and option', () => {
  const { source, ...converters } = c;
  const methods = Object.getOwnPropertyNames(Object.getPrototypeOf(c.int())).filter(
    (name) => !['constructor', 'andThen', '~standard'].includes(name),
  );
  const options = Object.values(converters).flatMap((make) =>
    [[], [c.int()], [['a']], [{}], [() => 1], ['a', {}], ['a', c.int()]].flatMap((args) => {
      try {
        make(...args, { '?????????': 1 });
        return [];
      } catch ({ message }) {
        return /no option .*Use one of (.*)/.exec(message)?.[1].match(/\w+/g) ?? [];
      }
    }),
  );
  expect(options).toEqual(
    expect.arrayContaining(['implied', 'shorthand', 'fallback', 'split', 'aliases', 'key']),
  );
  const page = ['converters', 'values'].map((name) => read(`docs/${name}.md`)).join('\n');
  const names = [
    ...Object.keys(converters).map((name) => `c.${name}(`),
    ...Object.keys(source).map((name) => `c.source.${name}`),
    ...methods.map((name) => `.${name}(`),
  ];
  expect(names.filter((name) => !page.includes(name))).toEqual([]);
  expect(options.filter((name) => !new RegExp(`[\`{,] ?${name}[\`, ]`).test(page))).toEqual([]);
});
