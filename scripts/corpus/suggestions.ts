import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { writtenSchemaOf } from '../../cli/compatibility/check-against.js';
import { suggestion } from '../../cli/suggest/suggest.js';
import { typeCheck } from '../../harness/cli.js';
import { convertDrop } from '../../harness/convert-drop.js';
import { scratch } from '../../harness/scratch.js';
import { loadConfig } from '../../infra/config-loader.js';
import type { JsonSchema } from '../../shared/core/schema.js';
import type { Feed } from '../../shared/feed/feed.js';
import { filesOf, inferFrom, unpacked } from './samples.js';

const COMMENT = '// Agreed with the partner: keep this.';
const MAP = '.map((text) => text.toUpperCase())';

export async function checkSuggestions(folder: string): Promise<string> {
  const lines = (name: string): string[] => unpacked(folder, name).trim().split('\n');
  const { laureates } = JSON.parse(unpacked(folder, 'nobel-laureates.json.gz')) as { laureates: unknown[] };
  const sets: [name: string, field: string, records: string[]][] = [
    [
      'github',
      'action',
      filesOf(folder, 'github-webhooks.ndjson.gz').map(({ text }) => JSON.stringify(JSON.parse(text))),
    ],
    ['mdn', 'feature', lines('mdn-compat.ndjson.gz')],
    ['policies', 'PolicyName', lines('aws-managed-policies.ndjson.gz')],
    ['nobel', 'firstname', laureates.map((one) => JSON.stringify(one))],
  ];
  const file = scratch();
  const feedIn = (path: string): Feed => loadConfig(path).pipeline.feeds[0]!;
  const notes: string[] = [];
  for (const [name, field, records] of sets) {
    const drop = records.join('\n');
    const inferred = await inferFrom([records.slice(0, 20).join('\n')]);
    const config = file(
      `${name}.ts`,
      inferred.replace(new RegExp(`^    ${field}: c\\.string\\(\\)`, 'm'), `    ${COMMENT}\n$&${MAP}`),
    );
    const before = feedIn(config);
    const paths = [file(`${name}.ndjson`, drop)];
    const { summary } = await suggestion(paths, { config, write: true });

    const after = feedIn(config);
    const result = await convertDrop(after, drop);
    assert.deepEqual(
      [result.lines.length, result.rejects, result.tally.unknownFields],
      [records.length, [], {}],
      name,
    );
    assert(readFileSync(config, 'utf8').includes(`${COMMENT}\n    ${field}: c.string()${MAP}`), name);
    const again = await suggestion(paths, { config });
    assert.deepEqual([again.patch, again.left], ['', []], name);

    const allowed = [before, feedIn(file('whole.mts', await inferFrom([drop])))].flatMap((feed) =>
      openPaths(writtenSchemaOf(feed)),
    );
    const opened = openPaths(writtenSchemaOf(after)).filter(
      (path) => !allowed.some((other) => `${path}/`.startsWith(`${other}/`)),
    );
    assert.deepEqual(opened, [], name);
    notes.push(`${name}: ${summary[0]} ${summary[2]!.replace(/ Wrote.*/, '')}`);
  }
  const { status, stdout } = typeCheck(
    file('tsconfig.json', '{ "extends": "../../tsconfig.json", "include": ["*.ts"] }'),
  );
  assert.equal(status, 0, stdout);
  return ['One `suggest --write` takes a whole set, from a feed of its first 20 records', ...notes].join(
    '\n  ',
  );
}

/** The paths at which a schema takes any value. */
function openPaths(schema: JsonSchema, path = ''): string[] {
  const {
    anyOf,
    items,
    properties = {},
    additionalProperties,
  } = schema as Record<string, JsonSchema | undefined>;
  if (Object.keys(schema).length === 0) return [path];
  return [
    ...Object.values(anyOf ?? {}).flatMap((one) => openPaths(one as JsonSchema, path)),
    ...Object.entries(properties).flatMap(([key, one]) => openPaths(one as JsonSchema, `${path}/${key}`)),
    ...(items ? openPaths(items, `${path}/[]`) : []),
    ...(typeof additionalProperties === 'object' ? openPaths(additionalProperties, `${path}/*`) : []),
  ];
}
