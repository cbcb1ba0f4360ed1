import type { Feed } from '../../shared/feed/feed.js';
import { OutputFile, type TakenFile } from '../output-file.js';
import { printable, say } from '../terminal.js';
import { Findings } from './findings.js';
import { pageOf } from './page.js';

/** The page that `--report` asks for. The file is opened at once, so that a wrong path costs no work. */
export class Report {
  private readonly file: OutputFile;
  private readonly byFeed = new Map<string | null, Findings>();

  constructor(
    path: string,
    private readonly feeds: readonly Feed[],
    taken: TakenFile[],
  ) {
    this.file = new OutputFile(path, taken);
  }

  /** Null is for drops that no feed takes. */
  of(name: string | null): Findings {
    if (!this.byFeed.has(name))
      this.byFeed.set(
        name,
        new Findings(
          name,
          this.feeds.find((feed) => feed.name === name),
        ),
      );
    return this.byFeed.get(name)!;
  }

  /** `scope` is a sentence on which drops it covers. */
  close(scope: string): void {
    this.file.write(Buffer.from(pageOf([...this.byFeed.values()], scope)));
    this.file.close();
    say(`Wrote the report to ${printable(this.file.path)}.`);
  }
}
