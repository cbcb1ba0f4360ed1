import { redacts } from '../../shared/core/node.js';
import type { Receipt } from '../../shared/engine/receipt.js';
import type { Reject } from '../../shared/engine/reject.js';
import { mergeTallies } from '../../shared/engine/tally.js';
import type { Feed } from '../../shared/feed/feed.js';
import { jsonSchemaOf } from '../../shared/feed/json-schema.js';
import type { Issue } from '../../shared/issue.js';
import { writeJson } from '../../shared/json/writer.js';
import type { Frame } from '../../shared/reader/records/frame.js';
import { causeOf } from '../reject-report.js';
import { FieldCounts } from './field-counts.js';

const MOST_CAUSES = 1000;
const EXAMPLES_A_CAUSE = 3;
const MOST_SAMPLES = 3;
const SAMPLE_BYTES = 4096;
const MOST_FILES = 200;

export interface Cause {
  name: string;
  count: number;
  examples: { reject: Reject; issue: Issue }[];
}

type Counts = Pick<Receipt, 'read' | 'clean' | 'rejected'>;

/** What a report says of one feed. Its size does not grow with the drops. */
export class Findings {
  /** Why raw text is left out, if it is. */
  readonly withheld: string | undefined;
  readonly totals = { drops: 0, read: 0, clean: 0, rejected: 0 };
  readonly files: (Counts & { source: string })[] = [];
  readonly causes = new Map<string, Cause>();
  issueCount = 0;
  tally = mergeTallies([]);
  /** Only where the clean records were seen. */
  fields: FieldCounts | undefined;
  readonly samples: { raw: string | undefined; clean: string }[] = [];

  /** Without its `feed`, nothing shows that a drop's text is safe to pass on. */
  constructor(
    readonly name: string | null,
    private readonly feed: Feed | undefined,
  ) {
    if (feed && redacts(feed.node))
      this.withheld = 'Raw text is left out, because this feed redacts some values.';
    if (!feed && name !== null)
      this.withheld =
        'Raw text is left out, because the config was not at hand to show that this feed redacts nothing.';
  }

  /** Starts on a drop's clean records. Gives a function that takes them back, should the drop be rejected whole. */
  startDrop(): () => void {
    const uncount = (this.fields ??= new FieldCounts(jsonSchemaOf(this.feed!))).checkpoint();
    const { length } = this.samples;
    return () => {
      uncount();
      this.samples.length = length;
    };
  }

  addRecord({ bytes, start, end }: Frame, record: unknown): void {
    this.fields!.add(record);
    if (this.samples.length >= MOST_SAMPLES) return;
    const raw = this.withheld
      ? undefined
      : bytes.toString('utf8', start, Math.min(end, start + SAMPLE_BYTES));
    this.samples.push({ raw, clean: writeJson(record) });
  }

  addReject(reject: Reject): void {
    for (const issue of reject.issues) {
      this.issueCount++;
      const name = causeOf(issue);
      if (!this.causes.has(name) && this.causes.size < MOST_CAUSES)
        this.causes.set(name, { name, count: 0, examples: [] });
      const cause = this.causes.get(name);
      if (!cause) continue;
      cause.count++;
      if (cause.examples.length < EXAMPLES_A_CAUSE) cause.examples.push(this.exampleOf(reject, issue));
    }
  }

  addReceipt(receipt: Receipt): void {
    const { source, read, clean, rejected } = receipt;
    this.totals.drops++;
    this.totals.read += read;
    this.totals.clean += clean;
    this.totals.rejected += rejected;
    this.tally = mergeTallies([this.tally, receipt]);
    this.files.push({ source, read, clean, rejected });
    this.files.sort((a, b) => b.rejected - a.rejected).splice(MOST_FILES);
  }

  /** A message quotes what was found, which is raw text too. */
  private exampleOf(reject: Reject, issue: Issue): Cause['examples'][number] {
    if (!this.withheld) return { reject, issue };
    const message = issue.message
      .replace(/\bfound (?!nothing|the end|null\b|an? )(?:"(?:[^"\\]|\\.)*"…?|\S*[^\s.,])/g, 'found …')
      .replace(/(?<!Expected [^.]*)"(?:[^"\\]|\\.)*"…?/g, '…')
      .replace(/(?<=values: ).*?(?=\.(?: |$))/, '…');
    return { reject: { ...reject, raw: '' }, issue: { ...issue, message } };
  }
}
