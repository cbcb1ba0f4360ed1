import { FAIL } from '../../shared/core/fail.js';
import { convert } from '../../shared/core/node.js';
import { Tracker, STOP } from '../../shared/core/tracker.js';
import { FrameSurroundings } from '../../shared/engine/surroundings.js';
import type { Feed } from '../../shared/feed/feed.js';
import { parseText } from '../../shared/json/parser.js';
import type { Raw } from '../../shared/json/raw.js';
import { ParseFailure } from '../../shared/json/syntax.js';
import { allCountFromStart, planList } from './lists.js';
import { planObjects } from './objects.js';
import { Plan } from './plan.js';
import { planScalars } from './scalars.js';
import { groupBy, isObject, isText, kindOf, type Inference, type Place } from './values.js';

/** Deeper than this, a declared shape helps nobody. */
const DEEPEST = 16;

/** Chooses a converter for each place, and proves it on the samples before keeping it. */
export class Planner implements Inference {
  /** `feed` has the dialects that the samples were read with. */
  constructor(private readonly feed: Feed) {}

  readonly isMarkup = (key: string): boolean => this.feed.rules.isMarkup?.(key) ?? false;
  readonly caseOf = (tag: string): string => (tag.includes(', ') && this.feed.rules.tagName?.(tag)) || tag;

  plan(place: Place): Plan {
    const plan = place.depth > DEEPEST ? undefined : this.propose(place);
    if (plan && this.fits(plan, place.values)) return plan;
    return (place.missing > 0 ? Plan.of('json').with('optional') : Plan.of('json')).noting(
      mixOf(place.values),
    );
  }

  fits(plan: Plan, values: readonly Raw[]): boolean {
    const tracker = new Tracker(this.feed.rules, new FrameSurroundings(this.feed, '', new Map()));
    const { node } = plan.converter;
    try {
      return (
        values.every((value) => (tracker.reset(), convert(node, value, tracker) !== FAIL)) &&
        tracker.counters.branches.every(({ unknown }) => unknown.count === 0)
      );
    } catch (signal) {
      if (signal !== STOP) throw signal;
      return false;
    }
  }

  private propose(place: Place): Plan {
    const unboxed = this.unboxed(place.values);
    const values = this.opened(unboxed);
    const isEmptyList = (value: Raw): boolean => Array.isArray(value) && value.length === 0;
    const filled = values.filter((value) => !['null', 'blank'].includes(kindOf(value)));
    const hasItems = filled.some((value) => Array.isArray(value) && value.length > 0);
    const present =
      !hasItems && filled.some(isObject) ? filled.filter((value) => !isEmptyList(value)) : filled;
    const blanks = values.filter((value) => kindOf(value) === 'blank');

    let plan: Plan;
    if (present.length === 0)
      plan = Plan.of(blanks.length > 0 ? 'string' : 'json').noting(
        values.length > 0 && blanks.length === 0 && 'always null',
      );
    else if (present.some(Array.isArray) || allCountFromStart(present)) plan = planList(present, place, this);
    else if (present.some(isObject)) plan = planObjects(present, place, this);
    else plan = planScalars(present, place.name, this);

    // Blank text beside nothing but arrays stands for no list, not for a list of one blank.
    if (
      blanks.length > 0 &&
      plan.calls[0]!.name === 'list' &&
      !present.some(isText) &&
      this.fits(plan, blanks)
    )
      plan = plan.with('nulls', ...new Set(blanks.filter(isText)));
    const absent = values.filter(
      (value) => value === null || kindOf(value) === 'blank' || isEmptyList(value),
    );
    if ((place.missing > 0 || !this.fits(plan, absent)) && plan.calls.at(-1)!.name !== 'optional') {
      plan = plan.with('optional');
      if (place.role === 'item' && absent.every(isEmptyList)) plan = plan.with('omitIf', null);
    }
    return plan.noting(mixOf(place.values), values !== unboxed && 'JSON inside text');
  }

  /** XML's boxes come off where they hold nothing but the value and markup. */
  private unboxed(values: Raw[]): Raw[] {
    const { unbox, isNull } = this.feed.rules;
    if (!unbox) return values;
    const filled = values.map((value) => (isObject(value) && isNull?.(value) ? null : value));
    const plain = filled
      .filter(isObject)
      .every(
        (box) => unbox(box) !== undefined && box.keys.every((key) => key === '#text' || this.isMarkup(key)),
      );
    return plain ? filled.map((value) => (isObject(value) ? unbox(value)! : value)) : filled;
  }

  /** The values with their text parsed, if all of the text is JSON objects or arrays; else the same array. */
  private opened(values: Raw[]): Raw[] {
    const { syntax, rewrite } = this.feed.rules;
    const texts = values.filter((value) => kindOf(value) === 'text') as string[];
    if (texts.length === 0 || !texts.every((text) => /^\s*[[{]/.test(text))) return values;
    const parsed = values.map((value) => {
      if (kindOf(value) !== 'text') return value;
      const inner = parseText(value as string, syntax);
      return inner instanceof ParseFailure || !rewrite ? inner : rewrite(inner);
    });
    return parsed.some((value) => value instanceof ParseFailure) ? values : (parsed as Raw[]);
  }
}

/** `object 21, list 1593`, where the samples differ in kind. */
function mixOf(values: Raw[]): string | undefined {
  const kinds = [
    ...groupBy(values, (value) =>
      Array.isArray(value) && value.length === 0 ? 'empty list' : kindOf(value),
    ),
  ].filter(([kind]) => kind !== 'null');
  const families = new Set(kinds.map(([kind]) => (kind === 'empty list' ? 'list' : kind)));
  if (families.size < 2) return undefined;
  return kinds
    .sort(([, a], [, b]) => a.length - b.length)
    .map(([kind, all]) => `${kind} ${all.length}`)
    .join(', ');
}
