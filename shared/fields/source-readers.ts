import type { Fail } from '../core/fail.js';
import type { Origin } from '../core/sources.js';
import type { Tracker } from '../core/tracker.js';
import { quoteAll, RawObject, type Raw } from '../json/raw.js';
import { PathTree, travel, type Blocked } from './path-tree.js';
import { enclosingOf, isSpokenFor, readingOf, type Visit } from './visit.js';

export type Reader = (visit: Visit, tracker: Tracker) => Raw | undefined | Blocked | Fail;

/** Reads a source other than a path of the field's own object. `isRedacted` tells the keys that another field hides. */
export function readerFor(
  origin: Origin,
  exact: boolean,
  collects: () => boolean,
  isRedacted: (key: string) => boolean,
): Reader {
  switch (origin.kind) {
    case 'path':
    case 'envelope': {
      const route = new PathTree(exact).add(origin.steps);
      const starred = 'starred' in origin;
      return (_, tracker) => {
        const { value, problem } = tracker.around.envelope(starred);
        const raw =
          value instanceof RawObject ? travel(route, route.index.match(value), tracker, collects) : undefined;
        // In a damaged envelope, a field that was not found may have been lost.
        return raw === undefined && problem
          ? tracker.fail('envelope', `The envelope cannot be read. ${problem}`)
          : raw;
      };
    }
    case 'self':
      return ({ object }) => object;
    case 'expanded':
      return ({ expanded }) => expanded;
    case 'otherKey':
    case 'otherValue':
      return (visit, tracker) => readOther(visit, tracker, origin.kind === 'otherKey', isRedacted);
    case 'dropKey':
      return (_, tracker) => tracker.around.dropKey;
    case 'recordKey':
      return (_, tracker) => tracker.around.place.key;
    default: {
      const { kind } = origin;
      return (_, tracker) => tracker.around.place[kind];
    }
  }
}

function readOther(
  visit: Visit,
  tracker: Tracker,
  wantKey: boolean,
  isRedacted: (key: string) => boolean,
): ReturnType<Reader> {
  const { object, unmatched = [] } = visit;
  // Which keys of a borrowed object are left over is for its owner to say.
  if (enclosingOf(object, tracker)?.loan) return undefined;
  const others = unmatched.filter(
    (i) => !isSpokenFor(object, object.keys[i]!, tracker) && !isRedacted(object.keys[i]!),
  );
  const keys = others.map((i) => object.keys[i]!);
  for (const key of keys) readingOf(visit).mark(key, wantKey ? 'passed' : 'read');
  if (keys.length > 1)
    return tracker.fail('ambiguous', `Expected one key beside the declared ones, found ${quoteAll(keys)}.`);
  return wantKey || keys.length === 0 ? keys[0] : object.values[others[0]!];
}
