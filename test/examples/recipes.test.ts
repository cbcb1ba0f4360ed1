import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv/dist/2020.js';
import { root } from '../../harness/scratch.js';
import { lookupsBeside } from '../../infra/lookup-files.js';
import { checkExamples, runExample } from '../../shared/engine/examples.js';
import { jsonSchemaOf } from '../../shared/feed/json-schema.js';

const folder = join(root, 'examples/recipes');
const ids = readdirSync(folder).flatMap((file) => /^(.*)\.ts$/.exec(file)?.[1] ?? []);
const lookups = lookupsBeside(join(folder, 'any.ts'));

/** These two declare a record of any shape, so no record is wrongly typed. */
const OPEN = ['drop-keys', 'flatten'];

test('there are 99 recipes, and seven hold a function of their own', () => {
  const code = (id) =>
    readFileSync(join(folder, `${id}.ts`), 'utf8').replace(/\/\*\*[^]*?\*\/|c\s*\.lazy\(\(\) =>/g, '');
  expect(ids).toHaveLength(99);
  expect(ids.filter((id) => /=>|\bfunction\b/.test(code(id)))).toEqual([
    'custom-converter',
    'format-by-sibling',
    'list-as-text',
    'pipe',
    'skip-control-lines',
    'split-into-one-key-objects',
    'unset-as-empty-text',
  ]);
});

describe.each(ids)('%s', (id) => {
  const load = async () => (await import(join(folder, `${id}.ts`))).default;

  test('gives what its example says', async () => {
    const feed = await load();
    expect(feed.examples).toHaveLength(1);
    expect(checkExamples(feed, lookups)).toEqual([]);
  });

  test('has a schema that takes its clean records, and no wrongly typed one', async () => {
    const feed = await load();
    const validate = new Ajv.default({ strict: true }).compile(jsonSchemaOf(feed));
    for (const record of runExample(feed, feed.examples[0], lookups).clean.map((json) => JSON.parse(json))) {
      expect(validate(record)).toBe(true);
      expect(validate([record])).toBe(OPEN.includes(id));
      const { properties = {} } = jsonSchemaOf(feed);
      const typed = Object.keys(record).filter(
        (key) => JSON.stringify(properties[key]) !== '{}' && !OPEN.includes(id),
      );
      for (const key of typed)
        expect(validate({ ...record, [key]: Array.isArray(record[key]) ? 1 : [[1]] })).toBe(false);
    }
  });
});
