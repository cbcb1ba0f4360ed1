import { loadConfig } from '../infra/config-loader.js';
import { jsonSchemaOf } from '../shared/feed/json-schema.js';
import { writeJson } from '../shared/json/writer.js';
import { chooseFeed } from './choose-feed.js';
import { pretty } from './pretty.js';

export function schema(options: { config: string; feed?: string }): void {
  const feed = chooseFeed(loadConfig(options.config).pipeline, options.feed);
  process.stdout.write(`${pretty(writeJson(jsonSchemaOf(feed)))}\n`);
}
