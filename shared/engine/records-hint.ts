import type { Feed } from '../feed/feed.js';
import { wholeIssue, type Issue } from '../issue.js';
import { parse } from '../json/parser.js';
import { quote, RawObject, type Raw } from '../json/raw.js';
import { ParseFailure } from '../json/syntax.js';
import { extendPath } from '../path.js';
import { jsonInText } from '../reader/records/json-in-text.js';

/** Every record of a drop may be rejected, so the search in each is short. */
const MOST_VALUES = 60;
const LONGEST_TEXT = 64 * 1024;

/** The way from a value to records inside it. A step is a key, or a wildcard as it is written. */
interface Lead {
  steps: (string | { wildcard: string })[];
  areRows: boolean;
}

/** Where a rejected value is no record at all, but holds some or stands between them, says which option helps. */
export function withRecordsHint(feed: Feed, raw: Raw, issues: Issue[]): Issue[] {
  const [first] = issues;
  if (!first || feed.reader.columns) return issues;
  const isStranger =
    raw instanceof RawObject
      ? issues.every(({ code }) => code === 'missing') && !raw.keys.some((key) => feed.node.claims(key))
      : first.code === 'type' && first.path === '';
  if (!isStranger) return issues;
  const lead = new Search(feed).leadIn(raw);
  if (!(raw instanceof RawObject) && (!lead || lead.areRows)) return issues;
  const hint = lead
    ? `If the records are inside it, give the feed \`records: ${pathOf(feed, lead)}\`${lead.areRows ? ', and `columns` to name their cells' : ''}.`
    : raw instanceof RawObject && raw.keys.length > 0 && !feed.skip
      ? "It has none of the declared fields. If it is no record, the feed's `skip` can pass it over."
      : undefined;
  if (!hint) return issues;
  return issues.with(0, { ...wholeIssue(first.code, `${first.message} ${hint}`), path: first.path });
}

function pathOf({ reader: { records } }: Feed, { steps }: Lead): string {
  let path = typeof records === 'object' ? records.text : '';
  for (const step of steps.length > 0 ? steps : [{ wildcard: '[*]' }])
    path = typeof step === 'string' ? extendPath(path, step) : path + step.wildcard;
  path = path.replace(/^\./, '');
  return /['\\]/.test(path) ? quote(path) : `'${path}'`;
}

class Search {
  private left = MOST_VALUES;

  constructor(private readonly feed: Feed) {}

  leadIn(value: Raw): Lead | undefined {
    if (this.left-- <= 0) return undefined;
    if (typeof value === 'string') return this.leadInText(value);
    if (Array.isArray(value)) {
      const [item = null] = value;
      if (Array.isArray(item) && !(item[0] instanceof RawObject)) return { steps: [], areRows: true };
      return this.leadIn(item);
    }
    if (!(value instanceof RawObject)) return undefined;
    if (value.keys.some((key) => this.feed.node.claims(key))) return { steps: [], areRows: false };
    const leads = value.keys.slice(0, this.left).flatMap((key, i) => {
      const lead = this.leadIn(value.values[i]!);
      return lead ? [{ key, isList: Array.isArray(value.values[i]), ...lead }] : [];
    });
    const [one, another] = leads;
    if (!one) return undefined;
    const { key, steps, areRows } = one;
    if (!another) return { steps: [key, ...steps], areRows };
    // Naming one of several members alike would leave the records of the others out.
    if (leads.length < value.keys.length) return undefined;
    const rest = steps.length === 0 && leads.some(({ isList }) => isList) ? [{ wildcard: '[*]' }] : steps;
    return { steps: [{ wildcard: '.*' }, ...rest], areRows };
  }

  private leadInText(text: string): Lead | undefined {
    const bytes = text.length > LONGEST_TEXT ? undefined : jsonInText(text, LONGEST_TEXT);
    const value = Buffer.isBuffer(bytes) ? parse(bytes, 0, bytes.length, this.feed.reader.syntax) : null;
    const lead = value instanceof ParseFailure ? undefined : this.leadIn(value);
    return lead?.steps.length === 0 ? { ...lead, steps: [{ wildcard: '[*]' }] } : lead;
  }
}
