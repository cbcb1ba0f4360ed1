import type { Reject } from '../../shared/engine/reject.js';
import type { OutputFile } from '../output-file.js';
import { write } from '../output.js';
import { pretty } from '../pretty.js';
import { RejectReport } from '../reject-report.js';
import type { Report } from '../report/report.js';
import { printable, say } from '../terminal.js';
import { Progress } from './progress.js';
import { Spool } from './spool.js';

/** Where a file's records go. */
export interface Destination {
  /** Lines of JSON. The bytes are free again once this resolves. */
  clean(lines: Buffer): Promise<void>;
  reject(reject: Reject, feed: string | null): void;
}

/** Standard output, the terminal, and the files that flags ask for. */
export class Results implements Destination {
  readonly progress = new Progress();
  private readonly summary = new RejectReport({ write: (line) => (this.progress.clear(), say(line)) });

  constructor(
    private readonly rejects: OutputFile | undefined,
    readonly report: Report | undefined,
    private readonly indent: boolean,
  ) {}

  /** Waits until the output has been taken, which is the back-pressure. */
  async clean(lines: Buffer): Promise<void> {
    this.rejects?.flush();
    if (lines.length === 0) return;
    const { isTTY } = process.stdout;
    if (isTTY) this.progress.clear();
    if (!isTTY && !this.indent) return write(lines);
    // JSON may hold characters that a terminal would obey. Escaped, they are the same value.
    const show = (json: string): string => (this.indent ? pretty : String)(isTTY ? printable(json) : json);
    return write(lines.toString().replace(/[^\n]+/g, show));
  }

  reject(reject: Reject, feed: string | null): void {
    process.exitCode = 1;
    this.rejects?.add(reject);
    this.summary.add(reject);
    this.report?.of(feed).addReject(reject);
  }

  finish(): void {
    this.progress.clear();
    this.summary.finish();
  }
}

/** Keeps a file's records on disk, until its counts show whether they may be published. */
export class HeldResults implements Destination {
  private readonly spool = new Spool();
  private readonly batches: Record<'lines' | 'rejects', ReturnType<Spool['write']>>[] = [];
  private rejects: Reject[] = [];

  clean(lines: Buffer): Promise<void> {
    const rejects = Buffer.from(JSON.stringify(this.rejects));
    this.batches.push({ lines: this.spool.write(lines), rejects: this.spool.write(rejects) });
    this.rejects = [];
    return Promise.resolve();
  }

  reject(reject: Reject): void {
    this.rejects.push(reject);
  }

  /** What was held, in order. */
  *read(): Generator<{ lines: Buffer; rejects: Reject[] }> {
    for (const { lines, rejects } of this.batches)
      yield {
        lines: this.spool.read(lines),
        rejects: JSON.parse(this.spool.read(rejects).toString()) as Reject[],
      };
  }

  close(): void {
    this.spool.close();
  }
}
