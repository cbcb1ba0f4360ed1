import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inferModule } from '../../cli/infer/infer.js';
import { typeCheck } from '../../harness/cli.js';
import { convertDrop, streamOf } from '../../harness/convert-drop.js';
import { generateOrders } from '../../harness/orders.js';
import { Random } from '../../harness/random.js';
import { scratch } from '../../harness/scratch.js';
import { variedPaths } from '../../harness/varied-paths.js';
import { loadConfig } from '../../infra/config-loader.js';
import type { Feed } from '../../shared/feed/feed.js';

const POLICIES = 'aws-managed-policies.ndjson.gz';
const WORLD = 'world-110m.topo.json';
const ORDERS = 'orders.ndjson';
/** These must also come out with one type a path, and be learnt from a half. */
const REGULAR = [POLICIES, 'mdn-compat.ndjson.gz', 'nobel-laureates.json.gz', ORDERS];
const OTHERS = [WORLD, 'twitter-ids.json', 'wikidata-entities.ndjson.gz'];
const SPLITS = 5;

export async function checkInference(folder: string): Promise<string> {
  const file = scratch();
  const infer = async (name: string, drop: Buffer): Promise<{ code: string; feed: Feed }> => {
    const code = await inferModule([{ path: name, open: () => streamOf([drop]) }], undefined, () => {});
    return { code, feed: loadConfig(file(`${name}.ts`, code)).pipeline.feeds[0]! };
  };
  const notes: string[] = [];
  for (const name of [...REGULAR, ...OTHERS]) {
    const drop =
      name === ORDERS ? Buffer.from([...generateOrders(5000)].join('\n')) : readFileSync(join(folder, name));
    const { code, feed } = await infer(name, drop);
    const { lines, rejects, tally, frames } = await convertDrop(feed, drop);
    assert.deepEqual({ rejects, unknown: tally.unknownFields }, { rejects: [], unknown: {} }, name);
    const sources = frames.map(({ bytes, start, end }) => bytes.toString('utf8', start, end));
    if (name === POLICIES) assert(code.split('\n').length < 60 && code.includes('c.map(c.map('), code);
    if (name === WORLD) assert.deepEqual(lines.map(arcsOf), sources.map(arcsOf));
    notes.push(`${name}: ${lines.length} clean, ${code.split('\n').length - 1} lines`);
    if (!REGULAR.includes(name)) continue;

    assert.deepEqual(variedPaths(lines), [], name);
    let worst = 1;
    for (let seed = 1; seed <= SPLITS; seed++) {
      const [learnt, unseen] = halves(sources, new Random(seed));
      const result = await convertDrop((await infer(`half-${name}`, learnt)).feed, unseen);
      worst = Math.min(worst, result.lines.length / result.frames.length);
    }
    assert(worst >= 0.99, `${name}: a half takes only ${worst} of the other`);
    notes.push(`  from a half, at least ${(worst * 100).toFixed(2)}% of the other in ${SPLITS} splits`);
  }
  const { status, stdout } = typeCheck(
    file('tsconfig.json', '{ "extends": "../../tsconfig.json", "include": ["*.ts"] }'),
  );
  assert.equal(status, 0, stdout);
  return ['Inferred feeds type-check, with no rejects or unknown fields', ...notes].join('\n  ');
}

function arcsOf(json: string): unknown {
  return (JSON.parse(json) as { arcs: unknown }).arcs;
}

function halves(records: string[], random: Random): [Buffer, Buffer] {
  const sides: [string[], string[]] = [[], []];
  for (const record of records) sides[random.below(2)]!.push(record);
  return [Buffer.from(`[${sides[0].join()}]`), Buffer.from(`[${sides[1].join()}]`)];
}
