import { wholeIssue, type Issue } from '../../shared/issue.js';

const WHERE_TO_LOOK = "in the feed's functions and in each subscription's `where`";

/** Why the normalize function gave up on a record. */
export const LIMIT_ISSUES = {
  time: wholeIssue(
    'limit',
    `Converting the record took too long, and was stopped. Look for a loop or a pattern that never ends on it, ${WHERE_TO_LOOK}. Then replay the drop.`,
  ),
  memory: wholeIssue(
    'limit',
    `Converting the record used up the memory of the normalize function, or ended its process. Look for the cause ${WHERE_TO_LOOK}, or give the function more memory. Then replay the drop.`,
  ),
  outOfTime: wholeIssue(
    'limit',
    'The record was not tried, because those before it used up the time of the normalize function. Replay the drop to go on from here.',
  ),
  noRoom: wholeIssue(
    'limit',
    "The record was not tried, because the feed's lookup tables do not fit in the memory of the normalize function. Give it more, then replay the drop.",
  ),
} satisfies Record<string, Issue>;
