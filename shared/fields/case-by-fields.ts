import type { Fail } from '../core/fail.js';
import type { Node } from '../core/node.js';
import type { Tracker } from '../core/tracker.js';
import { quoteAll, type RawObject } from '../json/raw.js';
import { isAccounted } from './field.js';

/**
 * The position of the case that an object's keys call for. It looks at keys alone, never at whether a
 * value converts, so a bad value is an issue of its case and nothing is ever tried twice.
 */
export function caseByFields(cases: readonly Node[], object: RawObject, tracker: Tracker): number | Fail {
  const present = object.keys.filter(
    (key, i) => object.values[i] !== null && !isAccounted(object, key, tracker),
  );
  const all = cases.map((node, at) => ({
    node,
    at,
    keys: new Set(present.filter((key) => node.claims(key))),
  }));
  const outdone = (one: (typeof all)[number]): boolean =>
    all.some(({ keys }) => keys.size > one.keys.size && [...one.keys].every((key) => keys.has(key)));

  const best = all.filter((one) => !outdone(one));
  if (best.length === 1) return best[0]!.at;
  const complete = best.filter(({ node }) => node.satisfiedBy(object));
  if (complete.length === 1) return complete[0]!.at;

  const telling = [...new Set(present)].filter(
    (key) => best.some(({ keys }) => keys.has(key)) && !best.every(({ keys }) => keys.has(key)),
  );
  if (telling.length > 0)
    return tracker.fail(
      'ambiguous',
      `The fields ${quoteAll(telling)} belong to different cases, so the case cannot be told.`,
    );
  if (complete.length > 1) {
    return tracker.unexpected(
      'ambiguous',
      'a field that tells the case',
      object,
      'It fits several cases: give each a required field of its own.',
    );
  }
  return tracker.unexpected(
    'missing',
    'the fields of one of the cases',
    object,
    'If this is a new case, declare it.',
  );
}
