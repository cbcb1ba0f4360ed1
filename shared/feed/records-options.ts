import type { Node } from '../core/node.js';
import { oneOf, refuse, rules, type Rule } from '../option-checks.js';
import { parsePath } from '../path.js';
import type { ReaderSettings } from '../reader/records/frame.js';

/** The options of a feed that say where its records are. */
export interface RecordsOptions {
  /**
   * The path of the records in an envelope, such as `'data.orders'`; with a final `*`, they are the
   * members of that object. `'$'` makes each top-level value one record, arrays too.
   */
  records?: string;
  /** `accept`: a `records` path that is missing or null holds no records. `reject`: a drop with no records is rejected. */
  empty?: 'accept' | 'reject';
}

/** @internal */
export const RECORDS_OPTIONS: Record<keyof RecordsOptions, Rule> = {
  records: rules.text,
  empty: oneOf('accept', 'reject'),
};

/** @internal `nodes` are all the feed's converters. */
export function recordsSettings(
  where: string,
  options: RecordsOptions & { references?: object; skip?: unknown },
  nodes: Node[],
): Pick<ReaderSettings, 'records' | 'surroundings' | 'empty'> {
  const records = recordsOf(where, options.records);
  checkSources(where, nodes, records);
  const readsEnvelope =
    typeof records === 'object' &&
    (!!options.skip || nodes.some(({ needs }) => needs.context || needs.envelope));
  return {
    records,
    surroundings: options.references ? 'document' : readsEnvelope ? 'envelope' : 'none',
    empty: options.empty,
  };
}

function recordsOf(where: string, text: string | undefined): ReaderSettings['records'] {
  if (text === undefined) return 'items';
  if (text === '$') return 'values';
  const steps = parsePath(text.replace(/^\$\./, '')) ?? [];
  const keyed = steps.at(-1)?.kind === 'each';
  const keys = steps.flatMap((step) => (step.kind === 'key' ? step.key : []));
  if (steps.length === 0 || keys.length !== steps.length - (keyed ? 1 : 0)) {
    refuse(
      where,
      `"records" cannot be "${text}". Write keys with dots between them, as in "data.orders", and * only at the end.`,
    );
  }
  return { text, keys, keyed };
}

function checkSources(where: string, nodes: Node[], records: ReaderSettings['records']): void {
  const kinds = new Set(nodes.flatMap(({ origins = [] }) => origins.map(({ kind }) => kind)));
  if (kinds.has('envelope') && typeof records !== 'object')
    refuse(
      where,
      'a field reads the envelope, but there is none. Give the path of the records as "records".',
    );
  if (kinds.has('recordKey') && !(typeof records === 'object' && records.keyed)) {
    refuse(
      where,
      'a field reads the record\'s key, but the records have none. End "records" in *, as in "users.*".',
    );
  }
}
