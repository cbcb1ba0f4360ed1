import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import laureates from '../../examples/nobel-laureates.js';
import statuses from '../../examples/twitter-statuses.js';
import entities from '../../examples/wikidata-entities.js';
import { convertDrop } from '../../harness/convert-drop.js';

export async function checkTwitter(folder: string): Promise<string> {
  const drop = readFileSync(join(folder, 'twitter-ids.json'));
  const { lines } = await convertDrop(statuses, drop);
  const source = JSON.parse(drop.toString()) as { statuses: { id_str: string }[] };
  assert.deepEqual(
    lines.map((line) => (JSON.parse(line) as { id: string }).id),
    source.statuses.map((status) => status.id_str),
  );
  assert.equal(lines.length, 100);
  return `Twitter: all ${lines.length} ids equal their id_str`;
}

export async function checkNobel(folder: string): Promise<string> {
  const { lines, rejects } = await convertDrop(
    laureates,
    readFileSync(join(folder, 'nobel-laureates.json.gz')),
  );
  assert.deepEqual(
    [lines.length, rejects.map(({ issues }) => issues.map(({ path }) => path))],
    [908, [['born'], ['born']]],
  );
  for (const { issues } of rejects) assert.match(issues[0]!.message, /"\d{4}-00-00"\. There is no month 0/);
  return `Nobel: ${lines.length} clean, and ${rejects.length} rejected: ${rejects[0]!.issues[0]!.message}`;
}

export async function checkWikidata(folder: string): Promise<string> {
  const { lines, rejects } = await convertDrop(
    entities,
    readFileSync(join(folder, 'wikidata-entities.ndjson.gz')),
  );
  assert.deepEqual([lines.length, rejects], [16, []]);
  const cases = new Set(lines.flatMap((line) => line.match(/(?<="value":\{"type":")[^"]+/g) ?? []));
  assert.equal(cases.size, 6);
  return `Wikidata: all ${lines.length} entities clean, through ${cases.size} cases of a tagged union`;
}
