import { readFileSync, writeFileSync } from 'node:fs';
import { loadConfig } from '../../infra/config-loader.js';
import { lookupsBeside } from '../../infra/lookup-files.js';
import { chooseFeed, feedForPath } from '../choose-feed.js';
import { rereading } from '../infer/reading/samples.js';
import { causeOfFileError, inputFiles, sourceFor } from '../input-files.js';
import { counted, grouped, paint, say } from '../terminal.js';
import { Task, type Drop } from './drops.js';
import { mend, type Mended } from './mend.js';
import { leftovers, patchOf, shown } from './report.js';

const MOST_LEFTOVERS = 50;

export interface SuggestOptions {
  config: string;
  feed?: string;
  write?: boolean;
}

/** What `suggest` has to say. */
interface Suggestion {
  /** Empty if there is nothing to change. */
  patch: string;
  /** What no edit takes. */
  left: string[];
  summary: string[];
}

export async function suggest(paths: string[], options: SuggestOptions): Promise<void> {
  const { patch, left, summary } = await suggestion(paths, options);
  process.stdout.write(patch);
  if (left.length > 0) {
    process.exitCode = 1;
    say(paint('yellow', 'Left to you:'));
    for (const line of left.slice(0, MOST_LEFTOVERS)) say(`  ${line}`);
    if (left.length > MOST_LEFTOVERS) say(`  and ${grouped(left.length - MOST_LEFTOVERS)} more`);
  }
  for (const line of summary) say(line);
}

/** Works out the edits, and makes them if `write` is set. */
export async function suggestion(
  paths: string[],
  { config, feed, write = false }: SuggestOptions,
): Promise<Suggestion> {
  const { pipeline, path } = loadConfig(config);
  const { ignore } = pipeline;
  const drops = (await inputFiles(paths, ignore)).map((file): Drop => ({
    ...file,
    feed: chooseFeed(pipeline, feed, () => feedForPath(pipeline, file.key)).name,
    open: () => sourceFor(file, ignore),
  }));
  return rereading(drops, async (readable) => {
    const task = new Task(path, readable, lookupsBeside(path));
    const mended = await mend(task, pipeline);
    const patch = mended.files.size > 0 ? patchOf(task, pipeline, mended) : '';
    const left = leftovers(task, mended, write);
    if (write) writeAll(mended.files);
    return { patch, left, summary: summaryOf(mended, write) };
  });
}

function writeAll(files: Mended['files']): void {
  for (const [path, { before }] of files)
    if (readFileSync(path, 'utf8') !== before)
      throw new Error(`${shown(path)} changed meanwhile, so nothing was written. Run it again.`);
  for (const [path, { after }] of files) {
    try {
      writeFileSync(path, after);
    } catch (error) {
      throw new Error(`Cannot write ${shown(path)}: ${causeOfFileError(error)}.`, { cause: error });
    }
  }
}

function summaryOf({ before, after, changes, files }: Mended, written: boolean): string[] {
  const state = ({ clean, rejected, undeclared }: Mended['after']): string =>
    `${grouped(clean)} clean, ${grouped(rejected)} rejected, ${grouped(undeclared)} with undeclared fields`;
  if (files.size === 0) return [`Nothing to suggest: ${state(before)}.`];
  const count = changes.reduce((sum, { also = [] }) => sum + 1 + also.length, 0);
  const breaking = changes.filter((change) => change.breaking).length;
  return [
    `Before: ${state(before)}.`,
    `After:  ${state(after)}. Every record that was clean keeps its values.`,
    `${counted(count, 'change')}, of which ${breaking === 0 ? 'none' : paint('red', grouped(breaking))} can break a consumer. ` +
      (written
        ? `Wrote ${[...files.keys()].map(shown).join(', ')}.`
        : `To apply ${count === 1 ? 'it' : 'them'}, add --write.`),
  ];
}
