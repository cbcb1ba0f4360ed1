import { FAIL } from '../../../shared/core/fail.js';
import { convert } from '../../../shared/core/node.js';
import { Tracker, STOP } from '../../../shared/core/tracker.js';
import { FrameSurroundings } from '../../../shared/engine/surroundings.js';
import type { Feed } from '../../../shared/feed/feed.js';
import { isScalar, sameRaw, type Raw } from '../../../shared/json/raw.js';
import { counted } from '../../terminal.js';
import { isUnproven, keeps } from './faithful.js';
import { startsLikeJson, valueInText } from './in-text.js';
import { allCountFromStart, planList } from './lists.js';
import { planObjects } from './objects.js';
import { locate, splitOutliers, type Located } from './outliers.js';
import { Plan } from './plan.js';
import { planScalars } from './scalars.js';
import { groupBy, isObject, isText, kindOf, type Inference, type Place } from './values.js';

/** Deeper than this, a declared shape helps nobody. */
const DEEPEST = 16;

/** Chooses a converter for each place, and proves it on the samples before keeping it. */
export class Planner implements Inference {
  /** A line for each field that a few odd values reshaped. */
  readonly outliers = new Set<string>();

  /** `feed` has the dialects that the samples were read with. `records` tell where an odd value stands. */
  constructor(
    private readonly feed: Feed,
    private readonly records: readonly Located[] = [],
    readonly dropsFalse = true,
  ) {}

  readonly isMarkup = (key: string): boolean => this.feed.rules.isMarkup?.(key) ?? false;
  readonly caseOf = (tag: string): string => (tag.includes(', ') && this.feed.rules.tagName?.(tag)) || tag;

  plan(place: Place): Plan {
    const proposed = place.depth > DEEPEST ? undefined : this.propose(place);
    const plan =
      proposed && this.fits(proposed, place.values)
        ? proposed
        : (place.missing > 0 ? Plan.of('json').optional() : Plan.of('json')).noting(
            mixOf(place.values),
            proposed && `kept as written, since c.${proposed.name}() would lose or change a value`,
          );
    return plan.noting(this.outlierNote(plan, place));
  }

  fits(plan: Pick<Plan, 'converter'>, values: readonly Raw[]): boolean {
    const cleans = this.cleanValues(plan, values);
    return (
      !!cleans &&
      values.every((value, i) => keeps(value, cleans[i], this.feed.rules)) &&
      !isUnproven(values, cleans)
    );
  }

  /** What a plan makes of some values, unless it fails on one or drops a field. */
  cleanValues(plan: Pick<Plan, 'converter'>, values: readonly Raw[]): unknown[] | undefined {
    const tracker = new Tracker(this.feed.rules, new FrameSurroundings(this.feed, '', new Map()));
    const { node } = plan.converter;
    const cleans: unknown[] = [];
    try {
      for (const value of values) {
        tracker.reset();
        cleans.push(convert(node, value, tracker));
        if (cleans.at(-1) === FAIL) return undefined;
      }
    } catch (signal) {
      if (signal !== STOP) throw signal;
      return undefined;
    }
    return tracker.counters.branches.every(({ unknown }) => unknown.count === 0) ? cleans : undefined;
  }

  /** Names the few values without which the place would have had a plainer converter. */
  private outlierNote(plan: Plan, place: Place): string | undefined {
    const split = splitOutliers(place.values.filter((value) => !['null', 'blank'].includes(kindOf(value))));
    if (!split || plan.calls.some(({ name }) => name === 'nulls')) return undefined;
    const { usual, odd } = split;
    const plain = isScalar(usual[0]!) ? planScalars(usual, place, this).name : kindOf(usual[0]!);
    const reshaped =
      plain === 'object' ? ['list', 'json'].includes(plan.name) || odd.some(isScalar) : plain !== plan.name;
    const places = reshaped ? locate(this.records, place.trail, odd) : [];
    if (places.length === 0) return undefined;
    const note = `c.${plain}() would do, but for ${counted(odd.length, 'value')} of ${usual.length + odd.length}: see ${places.join(', ')}`;
    this.outliers.add(`${place.trail.map((key) => key ?? '*').join('.') || 'The record'}: ${note}`);
    return note;
  }

  private propose(place: Place): Plan {
    const { nulls } = this.feed.rules;
    const unboxed = this.unboxed(
      place.values.map((value) => (nulls.some((one) => sameRaw(one, value)) ? null : value)),
    );
    const values = this.opened(unboxed);
    const encoded =
      values !== unboxed &&
      unboxed.some((value) => kindOf(value) === 'text' && !startsLikeJson(value as string));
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
    else plan = planScalars(present, place, this);
    if (encoded) plan = Plan.of('base64', plan);

    // Blank text beside nothing but arrays stands for no list, not for a list of one blank.
    if (blanks.length > 0 && plan.name === 'list' && !present.some(isText) && this.fits(plan, blanks))
      plan = plan.with('nulls', ...new Set(blanks.filter(isText)));
    const absent = values.filter(
      (value) => value === null || kindOf(value) === 'blank' || isEmptyList(value),
    );
    // A field that has never had a value may well be left out next time.
    const unseen = place.role === 'field' && values.every((value) => value === null);
    if (
      (place.missing > 0 || unseen || !this.cleanValues(plan, absent)) &&
      plan.calls.at(-1)!.name !== 'optional'
    ) {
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
    const parsed: Raw[] = [];
    for (const value of values) {
      const inner = kindOf(value) === 'text' ? valueInText(value as string, this.feed.rules) : value;
      if (inner === undefined) return values;
      parsed.push(inner);
    }
    // Text that is only ever `{}` or `[]` shows nothing of what it may hold.
    const showsShape = parsed.some(
      (inner) => (isObject(inner) ? inner.keys : Array.isArray(inner) ? inner : []).length > 0,
    );
    return showsShape && parsed.some((inner, i) => inner !== values[i]) ? parsed : values;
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
