import { wholeIssue, type Issue, type IssueCode } from '../../shared/issue.js';

/** Ends the reading of a drop for a reason that no retry would mend. Any other error is a fault. */
export class DropRefused extends Error {
  readonly issue: Issue;

  constructor(code: IssueCode, message: string) {
    super(`The drop was refused: ${code}.`);
    this.issue = wholeIssue(code, message);
  }
}
