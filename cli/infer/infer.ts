import type { Feed } from '../../shared/feed/feed.js';
import { defineFeed } from '../../shared/index.js';
import type { Raw } from '../../shared/json/raw.js';
import { inputFiles, sourceFor } from '../input-files.js';
import { counted, printable, say } from '../terminal.js';
import { carry, type Carried } from './carry.js';
import { namingFor } from './naming.js';
import { printFeed, printModule, type FeedSource } from './print.js';
import { misfitsOf } from './prove.js';
import { pathText } from './reading/beside.js';
import { findDialects, withIdReferences } from './reading/find-dialects.js';
import { extended } from './reading/find-notation.js';
import { rereading, type Sample } from './reading/samples.js';
import { build, options, Plan, SourcePlan, type Argument } from './shape/plan.js';
import { Planner } from './shape/planner.js';
import { isObject, recordPlace } from './shape/values.js';
import { study, type Study } from './study.js';

type Warn = (line: string) => void;

/** How often the records that a feed got wrong may join those that it is inferred from. */
const MOST_TRIES = 3;
const MOST_NAMED = 8;

interface Wanted {
  name: string;
  match?: string | string[];
  records?: string;
  /** The identifiers that the module has already. Those of this feed are added. */
  taken?: Set<string>;
}

interface Draft extends Carried {
  settings: Map<string, Argument>;
  outliers: string[];
}

export async function infer(
  paths: string[],
  { records, name }: { records?: string; name?: string },
): Promise<void> {
  const files = (await inputFiles(paths)).map((file) => ({ ...file, open: () => sourceFor(file) }));
  const naming = namingFor(
    files.map(({ path }) => path),
    name,
  );
  const feed = await inferFeed(files, { ...naming, records }, say);
  for (const line of feed.outliers.slice(0, MOST_NAMED)) say(printable(line));
  process.stdout.write(await printModule(feed));
}

/** The text of a feed module for some samples. */
export async function inferModule(files: Sample[], records: string | undefined, warn: Warn): Promise<string> {
  return printModule(await inferFeed(files, { ...namingFor(files.map(({ path }) => path)), records }, warn));
}

/** The source of a feed for some samples, and a line for each field that a few odd values reshaped. */
export function inferFeed(
  files: Sample[],
  { name, match, records, taken = new Set() }: Wanted,
  report: Warn,
): Promise<FeedSource & { outliers: string[] }> {
  const warn: Warn = (line) => report(printable(line));
  // A wrong name is refused before any sample is read.
  feedOf(name, options({ match }), Plan.of('json'));
  return rereading(files, async (samples) => {
    const found = await study(samples, records, warn);
    const draft = await provenDraft(found, warn);
    const { layout } = found;
    if (records === undefined && layout.records !== undefined && layout.records !== '$') {
      const rest = draft.leftOut.length > 0 ? `, and left out ${listed(draft.leftOut)}` : '';
      warn(
        `Took the records from ${layout.records}${rest}. If each top-level value is a record, add --records '$'.`,
      );
    } else if (draft.leftOut.length > 0) warn(`Left out ${listed(draft.leftOut)}, beside the records.`);
    if (found.notation.tolerate.includes('line-prefix'))
      warn('Left out what each line has before its first {.');

    const settings = new Map([...options({ match }), ...draft.settings]);
    return {
      ...printFeed(name, settings, draft.record, headingOf(found, draft), taken),
      outliers: draft.outliers,
    };
  });
}

/** A feed that has been run on all the samples. Where none that is tried keeps every value, the records stay as written. */
async function provenDraft(found: Study, warn: Warn): Promise<Draft> {
  for (let tries = 1; ; tries++) {
    const draft = draftOf(found);
    const misfits = await misfitsOf(found.samples, feedOf('samples', draft.settings, draft.record));
    if (misfits.length === 0) return draft;
    if (tries < MOST_TRIES && found.records.length < found.seen) {
      found.records.push(...misfits);
      continue;
    }
    warn(
      `No shape was found that keeps all of the record at ${misfits[0]!.where}, so the records stay as written.`,
    );
    return draftOf(found, Plan.of('json'));
  }
}

function draftOf({ records, envelopes, notation, layout }: Study, given?: Plan): Draft {
  const written = records.map(({ value }) => value);
  const referenced = withIdReferences(written);
  const { dialects, tolerate } = extended(notation, {
    dialects: [...findDialects(written), ...(referenced ? (['dotnet'] as const) : [])],
  });
  const reading = options({
    dialects: dialects.length > 0 ? [...dialects] : undefined,
    tolerate: tolerate.length > 0 ? [...tolerate] : undefined,
  });
  const feed = feedOf('samples', reading, Plan.of('json'));
  const plain = (raw: Raw): Raw => feed.rules.rewrite?.(raw) ?? raw;
  const values = (referenced ?? written).map(plain);
  const planner = new Planner(
    feed,
    values.map((value, i) => ({ value, where: records[i]!.where })),
  );
  const record = given ?? planner.plan(recordPlace(values));
  const { columns } = layout;
  return {
    ...carry(record, values.every(isObject), layout, envelopes.map(plain), planner, feed.rules),
    outliers: [...planner.outliers],
    settings: new Map([
      ...options({
        records: layout.records,
        columns: typeof columns === 'object' ? new SourcePlan('envelope', pathText(columns)) : columns,
        empty: layout.empty,
      }),
      ...reading,
      ...options({ references: referenced && options({ key: '$ref', idKey: '$id' }) }),
    ]),
  };
}

function feedOf(name: string, settings: Map<string, Argument>, record: Plan): Feed {
  return defineFeed({ ...(build(settings) as object), name, record: record.converter });
}

function headingOf({ records, seen, layout }: Study, { passedOver, leftOut }: Draft): string[] {
  const part =
    records.length < seen
      ? `; the counts are of ${counted(records.length, 'record')} that show their variety`
      : '';
  const isAction = (value: Raw): boolean =>
    isObject(value) && /^(?:index|create|update|delete)$/.test(value.keys.join());
  const actions = records.filter(({ value }) => isAction(value)).length;
  return [
    `Inferred from ${counted(seen, 'record')}${part}.`,
    layout.bolder !== undefined &&
      `Each top-level value is one record. If they only wrap the records, infer again with --records '${layout.bolder}'.`,
    passedOver.length > 0 &&
      `Not carried from the envelope, being the same throughout and about the delivery: ${listed(passedOver)}.`,
    leftOut.length > 0 &&
      `Left out, as no record can hold it: ${listed(leftOut)}. To keep all, infer again with --records '$'.`,
    actions >= records.length / 3 &&
      actions < records.length &&
      "Some lines only name an action. If they are no records, the feed's `skip` can pass them over.",
  ].filter((line) => line !== false);
}

function listed(paths: string[]): string {
  return (
    paths.slice(0, MOST_NAMED).join(', ') +
    (paths.length > MOST_NAMED ? ` and ${paths.length - MOST_NAMED} more` : '')
  );
}
