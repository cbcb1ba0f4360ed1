import type { Node } from '../core/node.js';
import { Source, type Origin } from '../core/sources.js';
import { looseKey } from '../fields/key-index.js';
import { oneOf, refuse, rules, type Rule } from '../option-checks.js';
import { parsePath } from '../path.js';
import type { Frame, ReaderSettings, RecordsPath } from '../reader/records/frame.js';
import { Framer } from '../reader/recovery/read-by-layout.js';

/** The options of a feed that say where its records are. */
export interface RecordsOptions {
  /**
   * The path of the records, such as `'data.orders'`. It enters the lists, and the JSON inside text, that
   * it meets on the way. `*` is each member of an object, and `[*]` each item of a list. `'$'` makes each
   * top-level value one record, arrays too.
   */
  records?: string;
  /** The records are rows. Their cells are named by each list's first row, or by the list at `c.source.envelope(path)`. */
  columns?: 'header' | Source;
  /** `accept`: a `records` path that is missing or null holds no records. `reject`: a drop with no records is rejected. */
  empty?: 'accept' | 'reject';
}

type EnvelopeOrigin = Extract<Origin, { steps: unknown }>;

/** @internal */
export const RECORDS_OPTIONS: Record<keyof RecordsOptions, Rule> = {
  records: rules.text,
  columns: {
    expected: '"header" or c.source.envelope(path)',
    test: (value) => value === 'header' || (value instanceof Source && value.origins.every(isInEnvelope)),
  },
  empty: oneOf('accept', 'reject'),
};

/** @internal `nodes` are all the feed's converters. */
export function recordsSettings(
  where: string,
  options: RecordsOptions & { references?: object; skip?: unknown },
  nodes: Node[],
): Pick<ReaderSettings, 'records' | 'surroundings' | 'columns' | 'empty'> {
  const records = recordsOf(where, options.records);
  const columns =
    options.columns instanceof Source ? options.columns.origins.filter(isInEnvelope) : options.columns;
  const inColumns = typeof columns === 'object' ? columns : [];
  checkSources(
    where,
    'a field',
    nodes.flatMap(({ origins = [] }) => origins),
    records,
  );
  checkSources(where, '"columns"', inColumns, records);
  if (columns === 'header' && typeof records === 'object' && records.steps.at(-1)?.kind === 'each')
    refuse(where, `a header is the first row of a list, but "records" ends in *. End it in *[*].`);
  const readsEnvelope =
    typeof records === 'object' &&
    (!!options.skip || inColumns.length > 0 || nodes.some(({ needs }) => needs.context || needs.envelope));
  return {
    // It takes a path to tell where each list of rows starts.
    records: columns === 'header' && records === 'items' ? pathOf('[*]', [{ kind: 'items' }]) : records,
    surroundings: options.references ? 'document' : readsEnvelope ? 'envelope' : 'none',
    columns,
    empty: options.empty,
  };
}

function isInEnvelope(origin: Origin): origin is EnvelopeOrigin {
  return origin.kind === 'envelope';
}

function recordsOf(where: string, text: string | undefined): ReaderSettings['records'] {
  if (text === undefined) return 'items';
  if (text === '$') return 'values';
  const written = parsePath(text.replace(/^\$(?:\.|(?=\[\*\]))/, '')) ?? [];
  const steps = written.filter((step) => step.kind !== 'match');
  if (steps.length === 0 || steps.length < written.length) {
    refuse(
      where,
      `"records" cannot be "${text}". Write keys with dots between them, as in "data.orders", with * for each member of an object and [*] for each item of a list.`,
    );
  }
  return pathOf(text, steps);
}

function pathOf(text: string, steps: RecordsPath['steps']): RecordsPath {
  return { text, steps, frameInside };
}

function* frameInside(bytes: Buffer, settings: ReaderSettings): Generator<Frame[]> {
  const framer = new Framer(settings);
  yield* framer.push(bytes);
  yield* framer.finish();
}

function checkSources(
  where: string,
  reader: string,
  origins: readonly Origin[],
  records: ReaderSettings['records'],
): void {
  const steps =
    typeof records === 'object' ? records.steps.filter(({ kind }) => kind !== 'items') : undefined;
  for (const origin of origins) {
    if (origin.kind === 'recordKey' && !steps?.some(({ kind }) => kind === 'each')) {
      refuse(
        where,
        `${reader} reads the record's key, but the records have none. End "records" in *, as in "users.*", or put * on the way, as in "by.*[*]".`,
      );
    }
    if (!isInEnvelope(origin)) continue;
    if (!steps)
      refuse(
        where,
        `${reader} reads the envelope, but there is none. Give the path of the records as "records".`,
      );
    if (origin.starred && !starsAgree(origin, records as RecordsPath))
      refuse(
        where,
        `${reader} reads the envelope through a *, but the records are not below a * there. Start its path as "records" starts.`,
      );
  }
}

/** Whether an envelope path, as far as its last `*`, is the way to an ancestor of the records. */
function starsAgree({ steps }: EnvelopeOrigin, records: RecordsPath): boolean {
  const keys = steps.map((step) => (step.kind === 'key' ? looseKey(step.key) : undefined));
  const way = records.steps
    .slice(0, -1)
    .flatMap((step) => (step.kind === 'items' ? [] : step.kind === 'each' ? '*' : looseKey(step.key)));
  return keys.slice(0, keys.lastIndexOf('*') + 1).every((key, i) => key === way[i]);
}
