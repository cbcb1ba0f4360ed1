import type { Fail } from '../core/fail.js';
import type { Node } from '../core/node.js';
import { isBlank, isStandIn } from '../core/settle.js';
import type { Tracker } from '../core/tracker.js';
import { isScalar, quoteAll, RawObject, type Raw } from '../json/raw.js';
import { looseKey } from './key-index.js';
import { isSpokenFor } from './visit.js';

interface Candidate {
  at: number;
  node: Node;
  /** The positions of the object's keys that it reads. */
  keys: number[];
}

/** No object has so many keys that its blank ones outweigh one that holds something. */
const BLANK_WEIGHT = 2 ** -24;
/** Enough to compare with the fields of a case, without walking a tree again at each of its levels. */
const MOST_COUNTED = 100;

/**
 * The position of the case that reads the most of an object's keys. It never asks whether a value
 * converts, so a bad value is an issue of its case and nothing is ever tried twice.
 */
export function caseByFields(cases: readonly Node[], object: RawObject, tracker: Tracker): number | Fail {
  const { keys, values } = object;
  const present = [...keys.keys()].filter(
    (i) => values[i] !== null && !isStandIn(values[i]!, tracker) && !isSpokenFor(object, keys[i]!, tracker),
  );
  const all = cases.map((node, at) => ({ at, node, keys: present.filter((i) => node.claims(keys[i]!)) }));
  const contenders = all.filter((one) => one.keys.length > 0);
  if (contenders.length === 1) return contenders[0]!.at;

  const scores = all.map((one) => score(one, object));
  const most = Math.max(...scores);
  const best = all.filter(({ at }) => scores[at] === most);
  const complete = best.length === 1 ? best : best.filter(({ node }) => node.satisfiedBy(object));
  const winner = complete.length === 1 ? complete[0]! : undefined;
  const rival = winner && contenders.find((other) => outweighs(other, winner, object));
  if (winner && !rival) return winner.at;

  const sets = (rival ? [winner, rival] : best).map((one) => new Set(one.keys));
  const telling = present.filter((i) => sets.some((set) => set.has(i)) && !sets.every((set) => set.has(i)));
  if (telling.length > 0) {
    const names = quoteAll([...new Set(telling.map((i) => keys[i]!))]);
    return tracker.fail(
      'ambiguous',
      `The fields ${names} belong to different cases, so the case cannot be told.`,
    );
  }
  if (complete.length > 1) {
    const hint = 'It fits several cases: give each a required field of its own.';
    return tracker.unexpected('ambiguous', 'a field that tells the case', object, hint);
  }
  return tracker.unexpected(
    'missing',
    'the fields of one of the cases',
    object,
    'If this is a new case, declare it.',
  );
}

/** A key counts once, in however many spellings. Blank text only settles a tie, since some writers send every key. */
function score({ keys: positions }: Candidate, { keys, values }: RawObject): number {
  const weights = new Map<string, number>();
  for (const i of positions) {
    const value = values[i]!;
    const key = looseKey(keys[i]!);
    const weight = typeof value === 'string' && isBlank(value) ? BLANK_WEIGHT : 1;
    weights.set(key, Math.max(weight, weights.get(key) ?? 0));
  }
  let sum = 0;
  for (const weight of weights.values()) sum += weight;
  return sum;
}

/** Whether the winner would drop lists or objects of another case that hold as many values as it alone reads. */
function outweighs(other: Candidate, winner: Candidate, { values }: RawObject): boolean {
  if (other === winner) return false;
  const onlyIn = (one: Candidate, rest: Candidate): Raw[] => {
    const shared = new Set(rest.keys);
    return one.keys.flatMap((i) => (shared.has(i) ? [] : [values[i]!]));
  };
  const dropped = countValues(onlyIn(other, winner).filter((value) => !isScalar(value)));
  return dropped > 0 && dropped >= countValues(onlyIn(winner, other));
}

function countValues(members: readonly Raw[], left = { steps: MOST_COUNTED }): number {
  let count = 0;
  for (let i = 0; i < members.length && left.steps-- > 0; i++) {
    const member = members[i]!;
    if (member !== null)
      count += isScalar(member) ? 1 : countValues(member instanceof RawObject ? member.values : member, left);
  }
  return count;
}
