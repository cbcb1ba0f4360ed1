import { statSync } from 'node:fs';
import { loadConfig, type LoadedConfig } from '../../infra/config-loader.js';
import { lookupsBeside } from '../../infra/lookup-files.js';
import { Conversion } from '../../shared/engine/conversion.js';
import { LookupError, parseLookupTable, type LookupTable } from '../../shared/engine/lookup-table.js';
import { makeReceipt, type Receipt } from '../../shared/engine/receipt.js';
import { rejectDrop, type Reject } from '../../shared/engine/reject.js';
import { mergeTallies } from '../../shared/engine/tally.js';
import type { Feed } from '../../shared/feed/feed.js';
import { feedForKey } from '../../shared/feed/feed-for-key.js';
import { JsonWriter } from '../../shared/json/writer.js';
import { chooseFeed } from '../choose-feed.js';
import { inputFiles, type InputFile } from '../input-files.js';
import { write } from '../output.js';
import { pretty } from '../pretty.js';
import { RejectReport } from '../reject-report.js';
import { counted, grouped, paint, printable, say } from '../terminal.js';
import { OutputFile } from './output-file.js';
import { Progress } from './progress.js';
import { framesOf } from './spool.js';
import { tuneYoungHeap } from './young-heap.js';

export interface RunOptions {
  config: string;
  feed?: string;
  rejects?: string;
  receipt?: string;
  pretty?: boolean;
}

/** Lookups and references can make a batch's output far larger than its input. */
const MOST_PENDING = 1024 * 1024;

/** Converts files to clean NDJSON on stdout. */
export async function run(paths: string[], options: RunOptions): Promise<void> {
  const files = inputFiles(paths);
  const config = loadConfig(options.config);
  const feeds = files.map(({ path }) =>
    chooseFeed(config.pipeline, options.feed, () => feedForPath(config, path)),
  );

  const taken = [...files, { path: options.config, stats: statSync(config.path) }];
  const [rejects, receipts] = [options.rejects, options.receipt].map((path) => {
    if (path === undefined) return undefined;
    const file = new OutputFile(path, taken);
    taken.push({ path, stats: statSync(path) });
    return file;
  });
  tuneYoungHeap();
  const runner = new Runner(config, rejects, options.pretty ?? false);
  const all: Receipt[] = [];
  for (const [i, file] of files.entries()) {
    const receipt = await runner.convertFile(file, feeds[i]!);
    all.push(receipt);
    receipts?.add(receipt);
    receipts?.flush();
  }
  runner.finish();
  rejects?.close();
  receipts?.close();
  summarize(all, options);
}

/** The feed that would take the file, were it dropped under some ending of its path. */
function feedForPath({ pipeline }: LoadedConfig, path: string): Feed | undefined {
  const names = path.split(/[\\/]/);
  return names.map((_, i) => feedForKey(pipeline, names.slice(i).join('/'))).findLast(Boolean);
}

class Runner {
  private readonly progress = new Progress();
  private readonly report = new RejectReport({ write: (line) => (this.progress.clear(), say(line)) });
  private readonly writer = new JsonWriter();
  private readonly tables = new Map<string, LookupTable>();

  constructor(
    private readonly config: LoadedConfig,
    private readonly rejects: OutputFile | undefined,
    private readonly indent: boolean,
  ) {}

  async convertFile(file: InputFile, feed: Feed): Promise<Receipt> {
    const source = file.path;
    const counts = { source, feed: feed.name, clean: 0, rejected: 0, deliveries: {} };
    let conversion: Conversion;
    try {
      conversion = new Conversion(feed, { source, key: source, lookups: this.lookupsOf(feed) });
    } catch (error) {
      if (!(error instanceof LookupError)) throw error;
      this.reject(rejectDrop(source, error.issue));
      return makeReceipt({ ...counts, rejected: 1, tally: mergeTallies([]) });
    }

    for await (const frames of framesOf(this.progress.track(file), feed)) {
      if (!Array.isArray(frames)) {
        this.reject(rejectDrop(source, frames.issue));
        if (counts.clean > 0)
          say(
            `Discard the ${counted(counts.clean, 'record')} already written from ${printable(source)}: the pipeline would publish none of them.`,
          );
        return makeReceipt({ ...counts, clean: 0, rejected: 1, tally: mergeTallies([]) });
      }
      for (const frame of frames) {
        const outcome = conversion.convertRecord(frame);
        if (outcome?.ok) {
          counts.clean++;
          this.writer.line(outcome.record);
          if (this.writer.length > MOST_PENDING) await this.flush();
        } else if (outcome) {
          counts.rejected++;
          this.reject(outcome.reject);
        }
      }
      await this.flush();
    }
    return makeReceipt({ ...counts, tally: conversion.tally() });
  }

  finish(): void {
    this.progress.clear();
    this.report.finish();
  }

  private lookupsOf(feed: Feed): ReadonlyMap<string, LookupTable> {
    const read = lookupsBeside(this.config.path);
    for (const file of feed.lookups)
      if (!this.tables.has(file)) this.tables.set(file, parseLookupTable(file, read(file)));
    return this.tables;
  }

  private reject(reject: Reject): void {
    process.exitCode = 1;
    this.rejects?.add(reject);
    this.report.add(reject);
  }

  /** Waits until the output has been taken: that is the back-pressure, and frees the writer's bytes for more. */
  private async flush(): Promise<void> {
    this.rejects?.flush();
    const bytes = this.writer.take();
    if (bytes.length === 0) return;
    const { isTTY } = process.stdout;
    if (isTTY) this.progress.clear();
    if (!isTTY && !this.indent) return write(bytes);
    // JSON may hold characters that a terminal would obey. Escaped, they are the same value.
    const show = (json: string): string => (this.indent ? pretty : String)(isTTY ? printable(json) : json);
    return write(bytes.toString().replace(/[^\n]+/g, show));
  }
}

function summarize(receipts: Receipt[], options: RunOptions): void {
  const sum = (count: 'read' | 'clean' | 'rejected'): number =>
    receipts.reduce((total, receipt) => total + receipt[count], 0);
  const rejected = sum('rejected');
  const figures = `${grouped(sum('clean'))} clean, ${grouped(rejected)} rejected`;
  const unknown = Object.keys(mergeTallies(receipts).unknownFields);
  if (unknown.length > 0) {
    say(
      `Dropped ${counted(unknown.length, 'undeclared field')}: ${printable(unknown.slice(0, 5).join(', '))}${unknown.length > 5 ? ', …' : ''}`,
    );
  }
  const hint =
    rejected > 0 && options.rejects === undefined ? '. To keep the rejects, add --rejects FILE.' : '';
  say(`${counted(sum('read'), 'record')} read: ${paint(rejected > 0 ? 'red' : 'green', figures)}${hint}`);
}
