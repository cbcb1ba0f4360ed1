import { wholeIssue, type Issue } from '../issue.js';

/** A lookup table is missing or broken, which rejects the whole drop. */
export class LookupError extends Error {
  readonly issue: Issue;

  constructor(file: string, problem: string) {
    super(`The lookup table lookups/${file} ${problem}`);
    this.issue = wholeIssue('lookup', this.message);
  }
}
