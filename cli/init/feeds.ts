import { statSync } from 'node:fs';
import { basename, relative, resolve, sep } from 'node:path';
import { messageOf } from '../../shared/errors.js';
import { feedForKey } from '../../shared/feed/feed-for-key.js';
import type { Pipeline } from '../../shared/feed/pipeline.js';
import { read } from '../../shared/index.js';
import { inferFeed } from '../infer/infer.js';
import { globFor, nameFor } from '../infer/naming.js';
import type { FeedSource } from '../infer/print.js';
import { inputFiles, type InputFile } from '../input-files.js';
import { paint, printable, say } from '../terminal.js';

/** What a feed makes of one sample today, for the project's test to hold it to. */
export interface SampleCounts {
  feed: string;
  path: string;
  key: string;
  clean: number;
  rejected: number;
}

const TESTED_SAMPLES_A_FEED = 3;
const LARGEST_TESTED_SAMPLE = 20_000_000;

/** A feed for each subfolder, and one for the files that lie beside them. */
export async function inferFeeds(folder: string): Promise<FeedSource[]> {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new Error(
      `There is no folder at ${folder}. Give a folder of samples, with a subfolder for each kind.`,
    );
  if (!relative(folder, '.').startsWith('..') && !relative(folder, '.').includes(':'))
    throw new Error(
      `The project would be written among its samples. Move them into a folder such as drops/, and give that.`,
    );

  const groups = new Map<string, InputFile[]>();
  for (const file of await inputFiles([folder])) {
    const subfolder = /^[^/]*(?=\/)/.exec(keyIn(folder, file))?.[0] ?? '';
    if (!groups.has(subfolder)) groups.set(subfolder, []);
    groups.get(subfolder)!.push(file);
  }

  const feeds: FeedSource[] = [];
  const [names, taken] = [new Set<string>(), new Set<string>()];
  for (const [subfolder, files] of groups) {
    const name = unused(nameFor(subfolder || basename(resolve(folder))), names);
    const match = subfolder === '' ? '*' : subfolder === name ? undefined : globFor(subfolder);
    const warn = (line: string): void => say(`${name}: ${line}`);
    try {
      feeds.push(await inferFeed(files, { name, match, taken }, warn));
    } catch (error) {
      say(paint('yellow', printable(`No feed for ${folder}/${subfolder}: ${messageOf(error)}`)));
    }
  }
  if (feeds.length === 0) throw new Error(`No file in ${folder} holds a record to infer a feed from.`);
  return feeds;
}

export async function countSamples(pipeline: Pipeline, folder: string): Promise<SampleCounts[]> {
  const samples: SampleCounts[] = [];
  for (const file of await inputFiles([folder], pipeline.ignore, () => {})) {
    const key = keyIn(folder, file);
    const feed = feedForKey(pipeline, key);
    if (!feed || feed.lookups.length > 0 || file.stats!.size > LARGEST_TESTED_SAMPLE) continue;
    if (samples.filter((sample) => sample.feed === feed.name).length === TESTED_SAMPLES_A_FEED) continue;
    const counts = { clean: 0, rejected: 0 };
    for await (const { ok } of read(feed, file.open(), { key })) counts[ok ? 'clean' : 'rejected']++;
    samples.push({ feed: feed.name, path: `${folder}/${key}`, key, ...counts });
  }
  return samples;
}

function keyIn(folder: string, { path }: InputFile): string {
  return relative(folder, path).replaceAll(sep, '/');
}

function unused(wanted: string, names: Set<string>): string {
  let name = wanted;
  for (let n = 2; names.has(name); n++) name = `${wanted.slice(0, 60)}-${n}`;
  names.add(name);
  return name;
}
