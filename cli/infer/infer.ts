import { basename } from 'node:path';
import type { Feed } from '../../shared/feed/feed.js';
import { c, defineFeed } from '../../shared/index.js';
import { Parser } from '../../shared/json/parser.js';
import type { Raw } from '../../shared/json/raw.js';
import { parseFrame, readDrop, Unreadable } from '../../shared/reader/read-drop.js';
import type { Frame } from '../../shared/reader/records/frame.js';
import { ByteQueue } from '../../shared/reader/text/byte-queue.js';
import { inputFiles, type InputFile } from '../input-files.js';
import { counted, printable, say } from '../terminal.js';
import { findDialects, withIdReferences, type DialectName } from './find-dialects.js';
import { findRecords, HEAD_BYTES, openingValues } from './find-records.js';
import { options } from './plan.js';
import { Planner } from './planner.js';
import { printFeed, printModule, type FeedSource } from './print.js';
import { Sampler } from './sampler.js';

type Sample = Pick<InputFile, 'path' | 'open'>;

/** The dialects that only the parser can show, from the plainest reading to the most lenient. */
const NOTATIONS: DialectName[][] = [[], ['javascript'], ['mongo'], ['javascript', 'mongo']];
/** How many files are looked at to find the records. */
const MOST_HEADS = 8;

export async function infer(paths: string[], { records }: { records?: string }): Promise<void> {
  process.stdout.write(await inferModule(await inputFiles(paths), records, say));
}

/** The text of a feed module for some samples. */
export async function inferModule(
  files: Sample[],
  givenRecords: string | undefined,
  warn: (line: string) => void,
): Promise<string> {
  return printModule(await inferFeed(files, { name: feedName(files[0]!.path), records: givenRecords }, warn));
}

interface Wanted {
  name: string;
  match?: string;
  records?: string;
  /** The identifiers that the module has already. Those of this feed are added. */
  taken?: Set<string>;
}

/** The source of a feed for some samples. */
export async function inferFeed(
  files: Sample[],
  { name, match, records: givenRecords, taken = new Set() }: Wanted,
  warn: (line: string) => void,
): Promise<FeedSource> {
  const feedWith = (dialects: DialectName[], records?: string): Feed =>
    defineFeed({ name, record: c.json(), dialects, records });
  const heads = files.slice(0, MOST_HEADS).map((file) => new ByteQueue(file.open()));
  const lenient = feedWith(NOTATIONS.at(-1)!).reader.syntax;
  const records =
    givenRecords ??
    findRecords(
      await Promise.all(heads.map(async (head) => openingValues(await head.peek(HEAD_BYTES), lenient))),
    );

  const reading = new SampleReading(NOTATIONS.map((dialects) => feedWith(dialects, records)));
  for (const [i, file] of files.entries()) await reading.read(file.path, heads[i] ?? file.open());
  const { sampler, unreadable, firstProblem } = reading;
  if (sampler.seen === 0)
    throw new Error(
      `The samples hold no record to infer from. ${firstProblem ?? 'Give files that are not empty.'}`,
    );
  if (firstProblem)
    warn(`Left out ${counted(unreadable, 'unreadable record')}, such as ${printable(firstProblem)}`);

  if (givenRecords === undefined && records !== undefined && records !== '$') {
    warn(
      `Took the records from ${printable(records)}, and nothing from around them. If each top-level value is a record, add --records '$'.`,
    );
  }

  const referenced = withIdReferences(sampler.kept);
  const dialects = [
    ...new Set([
      ...findDialects(sampler.kept),
      ...(referenced ? (['dotnet'] as const) : []),
      ...[...reading.notations].flatMap((i) => NOTATIONS[i]!),
    ]),
  ];
  const feed = feedWith(dialects);
  const values = (referenced ?? sampler.kept).map((record) =>
    feed.rules.rewrite ? feed.rules.rewrite(record) : record,
  );
  const plan = new Planner(feed).plan({ values, missing: 0, name: '', role: 'record', depth: 0 });

  const settings = options({
    match,
    records,
    dialects: dialects.length > 0 ? dialects : undefined,
    references: referenced && options({ key: '$ref', idKey: '$id' }),
  });
  const part =
    values.length < sampler.seen
      ? `; the counts are of ${counted(values.length, 'record')} that show their variety`
      : '';
  return printFeed(name, settings, plan, [`Inferred from ${counted(sampler.seen, 'record')}${part}.`], taken);
}

function feedName(path: string): string {
  const name = basename(path)
    .split('.')[0]!
    .replace(/[^A-Za-z\d_]+/g, '-')
    .replace(/^[-_]+/, '')
    .slice(0, 64)
    .replace(/-$/, '');
  return name === '' || name === 'lookups' ? 'records' : name;
}

/** Streams the samples into a sampler, noting which notations it took to parse them. */
class SampleReading {
  readonly sampler = new Sampler();
  /** Positions in `feeds`. */
  readonly notations = new Set<number>();
  unreadable = 0;
  firstProblem: string | undefined;

  constructor(private readonly feeds: Feed[]) {}

  async read(path: string, source: AsyncIterable<Uint8Array>): Promise<void> {
    for await (const frames of readDrop(source, this.feeds.at(-1)!.reader)) {
      if (!Array.isArray(frames)) throw new Error(`${path}: ${frames.issue.message}`);
      for (const frame of frames) {
        const record = this.parse(frame);
        if (!(record instanceof Unreadable)) {
          this.sampler.add(record, frame.end - frame.start);
        } else if (this.unreadable++ === 0) {
          this.firstProblem = `${path}:${frame.line}:${frame.column}: ${record.issue.message}`;
        }
      }
    }
  }

  private parse(frame: Frame): Raw | Unreadable {
    let failure: Unreadable | undefined;
    for (const [i, { reader }] of this.feeds.entries()) {
      const record = parseFrame(frame, new Parser(reader.syntax));
      if (record instanceof Unreadable) {
        failure ??= record;
      } else {
        this.notations.add(i);
        return record;
      }
    }
    return failure!;
  }
}
