import type { Feed } from '../feed/feed.js';
import type { Issue } from '../issue.js';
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
  const hint = first && !feed.reader.columns ? hintFor(feed, raw, issues) : undefined;
  if (!first || !hint) return issues;
  // Making the fields optional would publish the value as an empty record, so that comes last.
  const at = first.message.indexOf(' If it may be absent');
  const message =
    at < 0 ? `${first.message} ${hint}` : `${first.message.slice(0, at)} ${hint}${first.message.slice(at)}`;
  return issues.with(0, { ...first, message });
}

function hintFor(feed: Feed, raw: Raw, issues: Issue[]): string | undefined {
  if (raw instanceof RawObject)
    return issues.every(({ code }) => code === 'missing') ? hintForObject(feed, raw) : undefined;
  if (issues[0]!.code !== 'type' || issues[0]!.path !== '' || !issues[0]!.message.includes('an object'))
    return;
  const lead = new Search(feed).leadIn(raw);
  if (lead && !lead.areRows) return hintOf(feed, lead);
  if (Array.isArray(raw)) return 'If it is a row under a list of names, give the feed `columns`.';
  return feed.reader.records === 'items' && typeof raw !== 'string'
    ? "If it is a cell of a top-level list, give the feed `records: '$'`, and `columns` for a header row."
    : undefined;
}

function hintForObject(feed: Feed, raw: RawObject): string | undefined {
  const declared = raw.keys.filter((key) => feed.node.claims(key));
  if (declared.length > 0) {
    // It may be an ancestor of the records, which gives them some of their fields.
    const others = raw.keys.flatMap((key, i) =>
      Array.isArray(raw.values[i]) && !feed.node.claims(key) ? [[key, raw.values[i]] as const] : [],
    );
    const lead = new Search(feed, declared).leadIn(RawObject.of(others));
    return lead && !lead.areRows
      ? `${hintOf(feed, lead)} They can read its other fields with c.source.envelope().`
      : undefined;
  }
  const lead = new Search(feed).leadIn(raw);
  const hints = [
    lead && hintOf(feed, lead),
    raw.keys.length > 0 && !feed.skip && "If it is no record, the feed's `skip` can pass it over.",
  ];
  return hints.filter(Boolean).join(' ');
}

function hintOf(feed: Feed, lead: Lead): string {
  const columns = lead.areRows ? ', and `columns` to name their cells' : '';
  return `If the records are inside it, give the feed \`records: ${pathOf(feed, lead)}\`${columns}.`;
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

  /** A record shows by a declared key, other than those that were `found` further out. */
  constructor(
    private readonly feed: Feed,
    private readonly found: readonly string[] = [],
  ) {}

  leadIn(value: Raw): Lead | undefined {
    if (this.left-- <= 0) return undefined;
    if (typeof value === 'string') return this.leadInText(value);
    if (Array.isArray(value)) {
      const [item = null] = value;
      if (Array.isArray(item) && !(item[0] instanceof RawObject)) return { steps: [], areRows: true };
      return this.leadIn(item);
    }
    if (!(value instanceof RawObject)) return undefined;
    if (value.keys.some((key) => this.feed.node.claims(key) && !this.found.includes(key)))
      return { steps: [], areRows: false };
    const leads = value.keys.slice(0, this.left).flatMap((key, i) => {
      const lead = this.leadIn(value.values[i]!);
      return lead ? [{ key, isList: Array.isArray(value.values[i]), ...lead }] : [];
    });
    const [one, another] = leads;
    if (!one) return undefined;
    const { key, steps, areRows } = one;
    // Naming one of several members alike would leave the records of the others out.
    const alike =
      leads.length + value.values.filter((member) => Array.isArray(member) && member.length === 0).length;
    if (!another && (alike === 1 || alike < value.keys.length)) return { steps: [key, ...steps], areRows };
    if (alike < value.keys.length) return undefined;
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
