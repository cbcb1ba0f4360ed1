import type { Reject } from '../shared/engine/reject.js';
import type { Issue } from '../shared/issue.js';
import { counted, grouped, paint, printable, say } from './terminal.js';

const SHOWN = 5;
const ISSUES_SHOWN = 5;
const EXCERPT_LENGTH = 160;
const MOST_GROUPS = 1000;
const GROUPS_SHOWN = 10;

/** What rejects with the same cause share: the path without its positions, and the code. */
export function causeOf({ path, code }: Issue): string {
  return `${path.includes('[') ? path.replace(/\[\d+\]/g, '[]') : path || '(record)'}: ${code}`;
}

export function placeOf({ source, member, line, column }: Reject): string {
  return printable(`${source}${member === undefined ? '' : `!${member}`}:${line}:${column}`);
}

/** Shows the first few rejects in full, and counts the issues of the rest by cause. */
export class RejectReport {
  private readonly shown: number;
  private readonly write: (line: string) => void;
  private readonly groups = new Map<string, { count: number; place: string; message: string }>();
  private count = 0;
  /** Of the rejects that were not shown. */
  private issueCount = 0;

  constructor({ shown = SHOWN, write = say }: { shown?: number; write?: (line: string) => void } = {}) {
    this.shown = shown;
    this.write = write;
  }

  add(reject: Reject): void {
    if (++this.count <= this.shown) return this.show(reject);
    for (const issue of reject.issues) {
      this.issueCount++;
      const cause = causeOf(issue);
      const group = this.groups.get(cause);
      if (group) group.count++;
      else if (this.groups.size < MOST_GROUPS)
        this.groups.set(cause, { count: 1, place: placeOf(reject), message: issue.message });
    }
  }

  finish(): void {
    const rejects = this.count - this.shown;
    if (rejects <= 0) return;
    this.write(`${counted(rejects, this.shown > 0 ? 'more reject' : 'reject')}, by cause:`);
    const groups = [...this.groups].sort(([, a], [, b]) => b.count - a.count).slice(0, GROUPS_SHOWN);
    let rest = this.issueCount;
    for (const [cause, { count, place, message }] of groups) {
      this.write(`  ${grouped(count)} × ${printable(cause)}, such as ${place}`);
      this.write(`      ${printable(message)}`);
      rest -= count;
    }
    if (rest > 0) this.write(`  ${grouped(rest)} × other causes`);
    if (this.issueCount > rejects)
      this.write(`  That is ${counted(this.issueCount, 'issue')}: a reject can have several.`);
  }

  private show(reject: Reject): void {
    const { issues, raw, index } = reject;
    this.write(`${paint('bold', placeOf(reject))}: ${paint('red', 'rejected')} record ${index}`);
    for (const { path, code, message } of issues.slice(0, ISSUES_SHOWN)) {
      this.write(
        `  ${path && `${paint('yellow', printable(path))}: `}${printable(message)} ${paint('dim', `[${code}]`)}`,
      );
    }
    if (issues.length > ISSUES_SHOWN)
      this.write(`  and ${counted(issues.length - ISSUES_SHOWN, 'more issue')}`);
    const excerpt = raw.replace(/\r?\n\s*/g, ' ');
    const cut =
      excerpt.length > EXCERPT_LENGTH
        ? `${excerpt.slice(0, EXCERPT_LENGTH).replace(/\p{Cs}$/u, '')}…`
        : excerpt;
    if (cut !== '') this.write(paint('dim', `  | ${printable(cut)}`));
  }
}
