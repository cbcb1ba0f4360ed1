import assert from 'node:assert/strict';
import { dirname } from 'node:path';
import { groupBy } from '../../cli/infer/shape/values.js';
import { convertDrop } from '../../harness/convert-drop.js';
import { scratch } from '../../harness/scratch.js';
import { loadConfig } from '../../infra/config-loader.js';
import { filesOf, inferFrom } from './samples.js';

export async function checkWebhooks(folder: string): Promise<string> {
  const file = scratch();
  const files = filesOf(folder, 'github-webhooks.ndjson.gz');
  const folders = groupBy(files, ({ name }) => dirname(name));
  for (const all of folders.values()) {
    const [feed] = loadConfig(file('feed.ts', await inferFrom(all.map(({ text }) => text)))).pipeline.feeds;
    for (const { name, text } of all) {
      const { lines, rejects, tally } = await convertDrop(feed!, text);
      assert.deepEqual([lines.length, rejects, tally.unknownFields], [1, [], {}], name);
      assert.deepEqual(lostTexts(JSON.parse(text), JSON.parse(lines[0]!)), [], name);
    }
  }
  assert.equal(folders.size, 60);
  return `GitHub: in ${folders.size} folders, each of ${files.length} files is one record, with every text in its place`;
}

/** A time may be respelt. */
function lostTexts(raw: unknown, clean: unknown): string[] {
  if (typeof raw === 'string') {
    const isSameTime = /^\d{4}-\d\d-\d\dT/.test(raw) && Date.parse(raw) === Date.parse(String(clean));
    return raw === clean || isSameTime ? [] : [raw];
  }
  return Object.entries(raw ?? {}).flatMap(([key, value]) =>
    lostTexts(value, (clean as Record<string, unknown> | null)?.[key]),
  );
}

export async function checkLastFm(folder: string): Promise<string> {
  const files = filesOf(folder, 'lastfm-replies.ndjson.gz');
  const pathOf = async (text: string): Promise<string | undefined> =>
    /^ {2}records: (.*),$/m.exec(await inferFrom([text]))?.[1];
  let pairs = 0;
  for (const one of files.filter(({ name }) => name.endsWith('Single.json'))) {
    const names = ['Multiple', 'Success', ''].map((ending) => one.name.replace('Single', ending));
    const many = files.find(({ name }) => names.includes(name))!;
    const path = await pathOf(one.text);
    assert(path, one.name);
    assert.equal(await pathOf(many.text), path, many.name);
    pairs++;
  }
  assert(pairs > 10);
  return `Last.fm: in ${pairs} pairs, a page of one and a page of many give the same records path`;
}
