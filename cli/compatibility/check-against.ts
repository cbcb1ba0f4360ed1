import { loadConfig } from '../../infra/config-loader.js';
import type { JsonSchema } from '../../shared/core/schema.js';
import type { Feed } from '../../shared/feed/feed.js';
import { jsonSchemaOf } from '../../shared/feed/json-schema.js';
import { isRecord } from '../../shared/json/js-values.js';
import { writeJson } from '../../shared/json/writer.js';
import { chooseFeed } from '../choose-feed.js';
import { causeOfFileError } from '../input-files.js';
import { readJsonFile } from '../json-file.js';
import { counted, paint, printable, say } from '../terminal.js';
import { compareSchemas } from './compare-schemas.js';

/** Compares a feed's clean schema with an earlier output of `oneshape schema`, and fails on a breaking change. */
export function checkAgainst(options: { config: string; feed?: string; against: string }): void {
  const before = readSchema(options.against);
  const { pipeline } = loadConfig(options.config);
  const feed = chooseFeed(pipeline, options.feed, () =>
    pipeline.feeds.find(({ name }) => name === before.title),
  );
  const changes = compareSchemas(before, writtenSchemaOf(feed));
  for (const { path, what, breaking } of changes)
    say(
      `${breaking ? paint('red', 'breaking') : 'safe    '}  ${printable(`${path || '(record)'}: ${what}`)}`,
    );

  const count = changes.filter(({ breaking }) => breaking).length;
  if (count > 0) process.exitCode = 1;
  const verdict =
    count > 0 ? paint('red', counted(count, 'breaking change')) : paint('green', 'no breaking change');
  say(`${feed.name}: ${verdict} since ${printable(options.against)}`);
}

/** A feed's schema as it reads back from a file. */
export function writtenSchemaOf(feed: Feed): JsonSchema {
  return JSON.parse(writeJson(jsonSchemaOf(feed))) as JsonSchema;
}

function readSchema(path: string): JsonSchema {
  const remedy = 'Give a file that `oneshape schema` wrote.';
  let schema: unknown;
  try {
    schema = readJsonFile(path);
  } catch (error) {
    const cause = error instanceof SyntaxError ? 'it is not JSON' : causeOfFileError(error);
    throw new Error(`Cannot read ${path}: ${cause}. ${remedy}`, { cause: error });
  }
  if (!isRecord(schema) || typeof schema.$schema !== 'string' || !schema.$schema.includes('json-schema.org'))
    throw new Error(`${path} is not a JSON Schema. ${remedy}`);
  return schema;
}
