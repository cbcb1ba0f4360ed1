import { FAIL, failed } from '../core/fail.js';
import { convert } from '../core/node.js';
import { STOP, type Tracker } from '../core/tracker.js';
import { callUserCode } from '../core/user-code.js';
import { messageOf } from '../errors.js';
import type { Feed } from '../feed/feed.js';
import { withoutNulls } from '../feed/without-nulls.js';
import { wholeIssue } from '../issue.js';
import { toPlain } from '../json/js-values.js';
import type { Raw } from '../json/raw.js';

/** The clean record; `FAIL`, with the issues in the tracker; or undefined where the feed skips it. Never throws. */
export function convertValue(
  feed: Pick<Feed, 'node' | 'rules' | 'skip' | 'omitNulls'>,
  written: Raw,
  tracker: Tracker,
): unknown {
  try {
    const { rewrite } = feed.rules;
    tracker.shape = feed.node;
    tracker.record = written;
    const raw = rewrite ? rewrite(written) : written;
    const skipped = feed.skip && isSkipped(feed.skip, raw, tracker);
    if (skipped) return failed(skipped) ? FAIL : undefined;
    const value = convert(feed.node, raw, tracker);
    return feed.omitNulls && !failed(value) ? withoutNulls(value) : value;
  } catch (error) {
    // Only the stack or the longest string can run out here, on a record that is extreme in some way.
    if (error !== STOP)
      tracker.issues.push(
        wholeIssue('limit', `The record is too deep or too large to convert: ${messageOf(error)}`),
      );
    return FAIL;
  }
}

/** Anything but a plain yes or no is an issue: a promise, say, would pass every record over. */
function isSkipped(skip: NonNullable<Feed['skip']>, raw: Raw, tracker: Tracker): unknown {
  const answer = callUserCode((value, context) => skip(value, context) ?? false, toPlain(raw), tracker);
  return typeof answer === 'boolean' || failed(answer)
    ? answer
    : tracker.fail('custom', "The feed's `skip` must return true or false.");
}
