import type { LoadedConfig } from '../../infra/config-loader.js';
import { lookupsBeside } from '../../infra/lookup-files.js';
import { Conversion } from '../../shared/engine/conversion.js';
import { LookupError, parseLookupTable, type LookupTable } from '../../shared/engine/lookup-table.js';
import { makeReceipt, type Receipt } from '../../shared/engine/receipt.js';
import { rejectDrop } from '../../shared/engine/reject.js';
import { mergeTallies, type Tally } from '../../shared/engine/tally.js';
import { REJECTS_KEPT, tooManyRejects } from '../../shared/feed/delivery-options.js';
import { noFeedMessage } from '../../shared/feed/feed-for-key.js';
import type { Feed } from '../../shared/feed/feed.js';
import { wholeIssue, type Issue } from '../../shared/issue.js';
import { JsonWriter } from '../../shared/json/writer.js';
import { sourceFor, type InputFile } from '../input-files.js';
import { counted, printable, say } from '../terminal.js';
import { HeldResults, type Destination, type Results } from './results.js';
import { framesOf } from './spool.js';

/** Lookups and references can make a batch's output far larger than its input. */
const MOST_PENDING = 1024 * 1024;

/** How far a file got. With a `refusal`, none of its records stands. */
interface Counts {
  clean: number;
  rejected: number;
  tally: Tally;
  refusal?: Issue;
}

/** Gives each file the records, rejects and receipt that the pipeline would. */
export class FileConverter {
  private readonly writer = new JsonWriter();
  private readonly tables = new Map<string, LookupTable>();

  constructor(
    private readonly config: LoadedConfig,
    private readonly results: Results,
  ) {}

  async convert(file: InputFile, feed: Feed | undefined): Promise<Receipt> {
    if (!feed)
      return this.refuse(file, null, wholeIssue('no_feed', noFeedMessage(this.config.pipeline, file.key)));
    const takeBack = this.results.report?.of(feed.name).startDrop();
    const held = feed.delivery.maxRejects === undefined ? undefined : new HeldResults();
    try {
      const { refusal, ...counts } = await this.convertInto(held ?? this.results, file, feed);
      const tooMany = refusal
        ? undefined
        : tooManyRejects(feed.delivery, counts.rejected, counts.clean + counts.rejected);
      const issue = refusal ?? tooMany;
      if (!issue) {
        if (held) await this.release(held, feed);
        return makeReceipt({ ...counts, source: file.path, feed: feed.name, deliveries: {} });
      }
      takeBack?.();
      const receipt = this.refuse(file, feed.name, issue);
      if (tooMany) this.showWhy(held!, feed);
      if (!held && counts.clean > 0)
        say(
          `Discard the ${counted(counts.clean, 'record')} already written from ${printable(file.path)}: the pipeline would publish none of them.`,
        );
      return receipt;
    } finally {
      held?.close();
    }
  }

  private async convertInto(destination: Destination, file: InputFile, feed: Feed): Promise<Counts> {
    const { writer, results } = this;
    const counts = { clean: 0, rejected: 0, tally: mergeTallies([]) };
    let conversion: Conversion;
    try {
      const drop = { source: file.path, key: file.key, lookups: this.lookupsOf(feed) };
      conversion = new Conversion(feed, drop, { onlyWritten: !results.report });
    } catch (error) {
      if (!(error instanceof LookupError)) throw error;
      return { ...counts, refusal: error.issue };
    }

    const findings = results.report?.of(feed.name);
    const source = sourceFor(file, this.config.pipeline.ignore);
    const tracked = { ...source, [Symbol.asyncIterator]: () => results.progress.track(file, source) };
    for await (const frames of framesOf(tracked, feed)) {
      if (!Array.isArray(frames)) return { ...counts, refusal: frames.issue };
      for (const frame of frames) {
        const outcome = conversion.convertRecord(frame);
        if (outcome?.ok) {
          counts.clean++;
          writer.line(outcome.record);
          findings?.addRecord(frame, outcome.record);
          if (writer.length > MOST_PENDING) await destination.clean(writer.take());
        } else if (outcome) {
          counts.rejected++;
          destination.reject(outcome.reject, feed.name);
        }
      }
      await destination.clean(writer.take());
    }
    return { ...counts, tally: conversion.tally() };
  }

  private async release(held: HeldResults, feed: Feed): Promise<void> {
    for (const { lines, rejects } of held.read()) {
      for (const reject of rejects) this.results.reject(reject, feed.name);
      await this.results.clean(lines);
    }
  }

  private showWhy(held: HeldResults, feed: Feed): void {
    let left = REJECTS_KEPT;
    for (const { rejects } of held.read()) {
      for (const reject of rejects.slice(0, left)) this.results.reject(reject, feed.name);
      if ((left -= rejects.length) <= 0) return;
    }
  }

  private refuse({ path: source }: InputFile, feed: string | null, issue: Issue): Receipt {
    this.results.reject(rejectDrop(source, issue), feed);
    return makeReceipt({ source, feed, clean: 0, rejected: 1, deliveries: {}, tally: mergeTallies([]) });
  }

  private lookupsOf(feed: Feed): ReadonlyMap<string, LookupTable> {
    const read = lookupsBeside(this.config.path);
    for (const file of feed.lookups)
      if (!this.tables.has(file)) this.tables.set(file, parseLookupTable(file, read(file)));
    return this.tables;
  }
}
