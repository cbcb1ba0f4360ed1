import { statSync } from 'node:fs';
import { loadConfig } from '../../infra/config-loader.js';
import type { Receipt } from '../../shared/engine/receipt.js';
import { mergeTallies } from '../../shared/engine/tally.js';
import type { Feed } from '../../shared/feed/feed.js';
import type { Pipeline } from '../../shared/feed/pipeline.js';
import { chooseFeed, feedForPath } from '../choose-feed.js';
import { inputFiles, type InputFile } from '../input-files.js';
import { OutputFile, type TakenFile } from '../output-file.js';
import { counted, grouped, paint, printable, say } from '../terminal.js';
import { FileConverter } from './convert-file.js';
import { tuneHeap } from './heap.js';
import { Results } from './results.js';

export interface RunOptions {
  config: string;
  feed?: string;
  rejects?: string;
  receipt?: string;
  report?: string;
  pretty?: boolean;
}

/** Converts files to clean NDJSON on stdout. */
export async function run(paths: string[], options: RunOptions): Promise<void> {
  const config = loadConfig(options.config);
  const { pipeline } = config;
  const files = await inputFiles(paths, pipeline.ignore);
  const feeds = files.map((file) => feedOf(pipeline, file, options.feed));

  const taken: TakenFile[] = [...files, { path: options.config, stats: statSync(config.path) }];
  const [rejects, receipts] = [options.rejects, options.receipt].map((path) =>
    path === undefined ? undefined : new OutputFile(path, taken),
  );
  const report =
    options.report === undefined
      ? undefined
      : new (await import('../report/report.js')).Report(options.report, pipeline.feeds, taken);
  tuneHeap();
  const results = new Results(rejects, report, options.pretty ?? false);
  const converter = new FileConverter(config, results);
  const all: Receipt[] = [];
  for (const [i, file] of files.entries()) {
    const receipt = await converter.convert(file, feeds[i]);
    all.push(receipt);
    report?.of(receipt.feed).addReceipt(receipt);
    receipts?.add(receipt);
    receipts?.flush();
  }
  results.finish();
  rejects?.close();
  receipts?.close();
  report?.close(`It covers ${paths.length > 3 ? counted(files.length, 'file') : paths.join(', ')}.`);
  summarize(all, options);
}

/** A file in a folder that no feed takes is a reject, as in the pipeline. One that was named must have a feed. */
function feedOf(pipeline: Pipeline, { key, listed }: InputFile, name: string | undefined): Feed | undefined {
  const matching = (): Feed | undefined => feedForPath(pipeline, key);
  return listed && name === undefined && pipeline.feeds.length > 1
    ? matching()
    : chooseFeed(pipeline, name, matching);
}

function summarize(receipts: Receipt[], options: RunOptions): void {
  const sum = (count: 'read' | 'clean' | 'rejected'): number =>
    receipts.reduce((total, receipt) => total + receipt[count], 0);
  const rejected = sum('rejected');
  const figures = `${grouped(sum('clean'))} clean, ${grouped(rejected)} rejected`;
  const { unknownFields, skipped } = mergeTallies(receipts);
  const unknown = Object.keys(unknownFields);
  if (unknown.length > 0) {
    say(
      `Dropped ${counted(unknown.length, 'undeclared field')}: ${printable(unknown.slice(0, 5).join(', '))}${unknown.length > 5 ? ', …' : ''}`,
    );
  }
  if (skipped) say(`Passed over ${counted(skipped, 'record')}, as the feed's \`skip\` asks.`);
  const hint =
    rejected > 0 && options.rejects === undefined ? '. To keep the rejects, add --rejects FILE.' : '';
  say(`${counted(sum('read'), 'record')} read: ${paint(rejected > 0 ? 'red' : 'green', figures)}${hint}`);
}
